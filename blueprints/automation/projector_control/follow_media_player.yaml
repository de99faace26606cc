blueprint:
  name: Projector follows a media player
  description: >-
    Turns the projector on and selects a source when a media player starts playing,
    and turns it off when the player has been idle for a while.
  domain: automation
  input:
    player:
      name: Media player
      description: The player that feeds the projector.
      selector:
        entity:
          filter:
            domain: media_player
    projector:
      name: Projector
      selector:
        entity:
          filter:
            integration: projector_control
            domain: media_player
    source:
      name: Source
      description: >-
        Where the player is plugged in, such as HDMI 2. If you have renamed that source,
        use your name for it. The projector is not turned off while it shows another
        source. Leave empty to keep whichever it shows.
      default: ""
      selector:
        text:
    idle_time:
      name: Idle time
      description: How long the player must be idle or off. A pause does not count.
      default:
        minutes: 10
      selector:
        duration:

# Playing again cancels a power-off that is still waiting for the warm-up to end.
mode: restart

variables:
  projector: !input projector
  source: !input source

triggers:
  - id: playing
    trigger: state
    entity_id: !input player
    to: playing
  - id: idle
    trigger: state
    entity_id: !input player
    to: [idle, "on", "off", unavailable]
    for: !input idle_time

actions:
  - if:
      - condition: trigger
        id: playing
    then:
      - action: media_player.turn_on
        target:
          entity_id: !input projector
      - condition: "{{ source | trim != '' }}"
      - action: media_player.select_source
        target:
          entity_id: !input projector
        data:
          source: !input source
    else:
      - alias: Nobody has switched to another source
        condition: template
        value_template: >-
          {% set shown = state_attr(projector, 'source') %}
          {{ source | trim == '' or shown is none
             or state_attr(projector, 'source_list').find(source) == shown }}
      - action: media_player.turn_off
        target:
          entity_id: !input projector
