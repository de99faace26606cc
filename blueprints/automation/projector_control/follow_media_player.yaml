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
        Where the player is plugged in, such as HDMI 2, which holds even if you rename
        it. The projector is not turned off while it shows another source. Leave empty
        to keep whichever it shows.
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

trigger_variables:
  player: !input player
  in_use: [playing, paused, buffering]

variables:
  projector: !input projector
  source: !input source
  why: "{{ trigger.id | default('playing') }}" # a trial run has no trigger

triggers:
  - id: playing
    trigger: state
    entity_id: !input player
    to: playing
  # A template triggers only after it was false, so the player must have been in use.
  - id: idle
    trigger: template
    value_template: "{{ states(player) not in in_use }}"
    for: !input idle_time
  - id: restart
    trigger: homeassistant
    event: start

conditions:
  - alias: A restart counts only if the player has played lately
    condition: template
    value_template: >-
      {% set last = this.attributes.get('last_triggered') %}
      {{ why != 'restart'
         or last is not none and now() - as_datetime(last) < timedelta(hours=6) }}

actions:
  - if: "{{ why == 'restart' }}"
    then:
      - wait_template: "{{ states(player) in in_use }}"
        timeout: !input idle_time
      - if: "{{ wait.completed }}"
        then:
          - stop: The player is in use
  - if: "{{ why == 'playing' }}"
    then:
      - action: media_player.turn_on
        target:
          entity_id: !input projector
  # One that has never shown a source may not have listed them all yet.
  - alias: The projector has no source of that name
    if: >-
      {{ source | trim != '' and state_attr(projector, 'last_source') is not none
         and not state_attr(projector, 'source_list').spellings.find(source) }}
    then:
      - action: persistent_notification.create
        data:
          notification_id: "{{ this.entity_id }}"
          title: "{{ this.attributes.friendly_name }}"
          message: >-
            {{ state_attr(projector, 'friendly_name') }} has no source "{{ source }}".
            Was it renamed? Enter its present name in this automation.
      - stop: The projector has no source of that name
        error: true
  - if: "{{ why == 'playing' }}"
    then:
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
