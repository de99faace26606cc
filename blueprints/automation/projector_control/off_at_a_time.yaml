blueprint:
  name: Projectors off at a set time
  description: >-
    Turns off every projector in some areas, or with a label, and nothing else there.
    Then it reports those that stayed on or could not be reached.
  domain: automation
  input:
    projectors:
      name: Projectors
      description: Areas, floors, labels or single projectors.
      selector:
        target:
          entity:
            integration: projector_control
            domain: media_player
    at:
      name: Time
      default: "22:00:00"
      selector:
        time:
    check_after:
      name: Check after
      description: A projector that has ignored its power-off can show as off for a while.
      default:
        minutes: 3
      selector:
        duration:
    report_unreachable:
      name: Report those that cannot be reached
      description: >-
        Such a projector may be on. Switch this off if yours are always unavailable in
        standby.
      default: true
      selector:
        boolean:
    report:
      name: Report
      description: >-
        What to do if any is left. The variable `message` names them; `stayed_on` and
        `unreachable` list their entities.
      default:
        - action: persistent_notification.create
          data:
            title: Projectors
            message: "{{ message }}"
      selector:
        action:

variables:
  target: !input projectors
  report_unreachable: !input report_unreachable
  # A label may be on the media player, on its device or on its area.
  players: >-
    {% set found = namespace(chosen=[], excluded=[]) %}
    {% for player in integration_entities('projector_control')
         if player.startswith('media_player.') %}
      {% set device, area = device_id(player), area_id(player) %}
      {% set own = {
           'entity_id': [player], 'device_id': [device], 'area_id': [area],
           'floor_id': [floor_id(player)],
           'label_id': labels(player) + labels(device) + (labels(area) if area else []),
         } %}
      {% for kind, ids in own.items() %}
        {% if [target.get(kind, [])] | flatten | intersect(ids) %}
          {% set found.chosen = found.chosen + [player] %}
        {% endif %}
        {% if [target.get('exclude', {}).get(kind, [])] | flatten | intersect(ids) %}
          {% set found.excluded = found.excluded + [player] %}
        {% endif %}
      {% endfor %}
    {% endfor %}
    {{ found.chosen | difference(found.excluded) | sort }}

triggers:
  - trigger: time
    at: !input at

actions:
  - action: media_player.turn_off
    continue_on_error: true
    target:
      entity_id: "{{ players }}"
  - alias: Some of these will leave the network in standby, which is no fault
    variables:
      went_off: "{{ players | select('is_state', 'off') | list }}"
  - delay: !input check_after
  - variables:
      stayed_on: "{{ players | select('is_state', 'on') | list }}"
      unreachable: >-
        {{ players | reject('is_state', ['on', 'off']) | reject('in', went_off) | list
           if report_unreachable else [] }}
      message: >-
        {% for heading, left in [('Still on', stayed_on), ('Not reached', unreachable)]
             if left -%}
        {{ heading }}: {{ left | map('state_attr', 'friendly_name') | join(', ') }}.
        {% endfor %}
  - if: "{{ stayed_on + unreachable != [] }}"
    then: !input report
