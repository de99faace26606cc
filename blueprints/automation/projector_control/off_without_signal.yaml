blueprint:
  name: Projector off without a signal
  description: >-
    Turns the projector off when it has had no signal for a while, also if it never got
    one. Only for a projector that has the sensor "Signal present".
  domain: automation
  input:
    signal:
      name: Signal sensor
      description: The projector's sensor "Signal present".
      selector:
        entity:
          filter:
            integration: projector_control
            domain: binary_sensor
            device_class: connectivity
    wait:
      name: Time without a signal
      default:
        minutes: 10
      selector:
        duration:

# A count that is running goes on.
mode: single
max_exceeded: silent

variables:
  signal: !input signal

# Not signal_lost, which needs a signal first. The sensor is off only while the
# projector is on, and unknown otherwise.
triggers:
  - trigger: state
    entity_id: !input signal
    to: "off"
  # The signal may be gone already.
  - trigger: homeassistant
    event: start
  - trigger: event
    event_type: automation_reloaded

conditions:
  - condition: state
    entity_id: !input signal
    state: "off"

actions:
  - variables:
      # By name, as a call to the device would leave a hidden player out.
      switches: >-
        {{ device_entities(device_id(signal) or '')
           | select('in', integration_entities('projector_control'))
           | select('match', 'media_player|remote') | sort }}
  - if: "{{ is_state_attr(signal, 'device_class', 'problem') or not switches }}"
    then:
      - action: persistent_notification.create
        data:
          notification_id: "{{ this.entity_id }}"
          title: "{{ this.attributes.friendly_name }}"
          message: >-
            This automation cannot work with {{ signal }}. It needs the sensor "Signal
            present" of a projector whose media player is enabled.
      - stop: This is not the signal sensor of a projector that can be turned off
        error: true
  - wait_template: "{{ not is_state(signal, 'off') }}"
    timeout: !input wait
  - condition: "{{ not wait.completed }}"
  - action: "{{ switches[0].split('.')[0] }}.turn_off"
    target:
      entity_id: "{{ switches[0] }}"
