blueprint:
  name: Projector lamp reminder
  description: >-
    Reminds you when the lamp has run for a number of hours, and again now and then
    until its counter is reset.
  domain: automation
  input:
    lamp_hours:
      name: Lamp hours sensor
      selector:
        entity:
          filter:
            integration: projector_control
            domain: sensor
            device_class: duration
    limit:
      name: Remind from
      description: The projector's manual gives the lamp's life.
      default: 3000
      selector:
        number:
          min: 1
          max: 50000
          unit_of_measurement: h
          mode: box
    repeat_days:
      name: Repeat after
      default: 30
      selector:
        number:
          min: 1
          max: 365
          unit_of_measurement: days
          mode: box
    reminder:
      name: Reminder
      description: What to do. The variables `name` and `hours` are set.
      default:
        - action: persistent_notification.create
          data:
            title: Projector lamp
            message: "{{ name }} is at {{ hours }} hours. Time to get a spare lamp."
      selector:
        action:

variables:
  sensor: !input lamp_hours
  limit: !input limit
  repeat_days: !input repeat_days
  name: "{{ state_attr(sensor, 'friendly_name') }}"
  # The sensor's unit can be changed in its settings.
  unit_seconds: >-
    {% set seconds = {'w': 604800, 'd': 86400, 'h': 3600, 'min': 60, 's': 1,
                      'ms': 0.001, 'μs': 0.000001} %}
    {{ seconds.get(state_attr(sensor, 'unit_of_measurement'), 3600) }}
  hours: "{{ (states(sensor) | float(0) * unit_seconds / 3600) | round(2) | int }}"

triggers:
  - id: counted
    trigger: state
    entity_id: !input lamp_hours
    not_to: [unavailable, unknown]
  # The lamp may be over the limit already.
  - id: saved
    trigger: event
    event_type: automation_reloaded
  - trigger: homeassistant
    event: start

conditions:
  - "{{ hours >= limit }}"
  # A trial run counts as the last run too, so the first reminder must not depend on it.
  - or:
      - alias: It has just reached the limit
        condition: template
        value_template: >-
          {{ trigger.id == 'counted' and trigger.from_state is not none
             and trigger.from_state.state | is_number
             and (trigger.from_state.state | float * unit_seconds / 3600) | round(2) < limit }}
      - alias: This automation has just been saved
        condition: template
        value_template: >-
          {{ trigger.id == 'saved'
             and now() - as_datetime(this.last_changed) < timedelta(seconds=10) }}
      - alias: Not reminded lately
        condition: template
        value_template: >-
          {% set last = this.attributes.get('last_triggered') %}
          {{ last is none or now() - as_datetime(last) >= timedelta(days=repeat_days) }}

actions: !input reminder
