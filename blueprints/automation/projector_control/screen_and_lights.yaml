blueprint:
  name: Screen and lights with the projector
  description: >-
    Lowers the screen and dims the lights when the projector has warmed up. Brings the
    lights back when it is switched off, and raises the screen when it has cooled down.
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
  screen: !input screen
  screen_down: !input screen_down
  lights: !input lights
  dimmed: !input dimmed
  bright: !input bright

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

actions:
  - parallel:
      - if: "{{ screen | count > 0 and trigger.id in ('ready', 'cool') }}"
        then:
          - variables:
              screen_up: "{{ 'open' if screen_down == 'close' else 'close' }}"
          - action: cover.{{ screen_down if trigger.id == 'ready' else screen_up }}_cover
            target:
              entity_id: !input screen
      - if: "{{ lights | count > 0 and trigger.id in ('ready', 'switched_off') }}"
        then:
          - action: light.turn_on
            target:
              entity_id: !input lights
            data:
              brightness_pct: "{{ dimmed if trigger.id == 'ready' else bright }}"
