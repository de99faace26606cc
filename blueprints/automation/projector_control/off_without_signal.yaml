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
    wait:
      name: Time without a signal
      default:
        minutes: 10
      selector:
        duration:

# Not signal_lost, which needs a signal first. The sensor is off only while the
# projector is on, and unknown otherwise.
triggers:
  - trigger: state
    entity_id: !input signal
    to: "off"
    for: !input wait

actions:
  - action: media_player.turn_off
    target:
      device_id: "{{ device_id(trigger.entity_id) }}"
