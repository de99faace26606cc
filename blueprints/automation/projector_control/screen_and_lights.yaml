blueprint:
  name: Screen and lights with the projector
  description: >-
    Lowers the screen and dims the lights when the projector has warmed up. Brings the
    lights back when it is switched off, and raises the screen when it has cooled down.
    After a restart or an outage, it moves the screen to where it belongs.
  domain: automation
  input:
    projector:
      name: Projector
      selector:
        entity:
          filter:
            integration: projector_control
            domain: media_player
    screen:
      name: Screen
      description: Leave empty if you have none.
      default: []
      selector:
        entity:
          multiple: true
          filter:
            domain: cover
    screen_down:
      name: The screen is down when it is
      default: close
      selector:
        select:
          options:
            - { value: close, label: Closed }
            - { value: open, label: Open }
    lights:
      name: Lights
      default: []
      selector:
        entity:
          multiple: true
          filter:
            domain: light
    dimmed:
      name: Brightness while watching
      description: 0 turns the lights off.
      default: 0
      selector: &percent
        number: { min: 0, max: 100, unit_of_measurement: "%" }
    bright:
      name: Brightness afterwards
      default: 100
      selector: *percent

# A slow screen must not keep the lights waiting.
mode: parallel

variables:
  projector: !input projector
  chosen_screen: !input screen
  screen: "{{ [chosen_screen] if chosen_screen is string else chosen_screen }}"
  screen_down: !input screen_down
  lights: !input lights
  dimmed: !input dimmed
  bright: !input bright
  why: "{{ trigger.id | default('restart') }}" # a trial run has no trigger

triggers:
  - id: ready
    trigger: projector_control.became_ready
    target:
      entity_id: !input projector
  # A reload or an outage passes through unknown or unavailable, so it is not this.
  - id: switched_off
    trigger: state
    entity_id: !input projector
    from: "on"
    to: "off"
  - id: cool
    trigger: projector_control.finished_cooling
    target:
      entity_id: !input projector
  # A warm-up or cool-down may have ended unseen.
  - id: back
    trigger: state
    entity_id: !input projector
    from: [unavailable, unknown]
    to: ["on", "off"]
  - id: restart
    trigger: homeassistant
    event: start

actions:
  - if: "{{ why == 'restart' }}"
    then:
      - wait_template: >-
          {{ has_value(projector) and not screen | select('is_state', 'unavailable') | list }}
        timeout: 120
  - variables:
      power: >-
        {{ {'ready': 'on', 'switched_off': 'cooling', 'cool': 'off'}.get(why)
           or state_attr(projector, 'power_state') }}
      screen_up: "{{ 'open' if screen_down == 'close' else 'close' }}"
      move: "{{ screen_down if power == 'on' else screen_up }}"
      misplaced: "{{ screen | select('is_state', 'open' if move == 'close' else 'closed') | list }}"
      # A screen that does not tell where it is gets no command for a mere outage.
      to_move: >-
        {% if power not in ('on', 'off') %} []
        {% elif why == 'back' %} {{ misplaced }}
        {% elif why == 'restart' %} {{ misplaced + screen | reject('has_value') | list }}
        {% else %} {{ screen }}
        {% endif %}
      # Only a screen that is still up shows that the lights were never dimmed.
      dim: "{{ why == 'ready' or power == 'on' and misplaced | count > 0 }}"
  - parallel:
      - if: "{{ to_move | count > 0 }}"
        then:
          - action: cover.{{ move }}_cover
            target:
              entity_id: "{{ to_move }}"
      - if: "{{ lights | count > 0 and (dim or why == 'switched_off') }}"
        then:
          - action: light.turn_on
            target:
              entity_id: !input lights
            data:
              brightness_pct: "{{ dimmed if dim else bright }}"
