blueprint:
  name: The iPhone's remote for a projector
  description: >-
    Passes the keys of the Apple TV Remote in an iPhone's Control Centre on to the
    projector. Its media player must be shared with HomeKit as an accessory.
  domain: automation
  input:
    remote:
      name: The projector's remote
      selector:
        entity:
          filter:
            integration: projector_control
            domain: remote
    information:
      name: The key for ⓘ
      description: The phone has no menu key, so this one stands in for it.
      default: menu
      selector:
        text:

# Keys must arrive in the order in which they were pressed.
mode: queued
max: 25

variables:
  remote: !input remote
  information: !input information

triggers:
  - trigger: event
    event_type: homekit_tv_remote_key_pressed

conditions:
  - alias: It is for this projector, which is on
    condition: template
    value_template: >-
      {{ device_id(trigger.event.data.entity_id) == device_id(remote)
         and is_state(remote, 'on') }}
  - alias: It is a key for a menu, not for a player
    condition: template
    value_template: >-
      {{ trigger.event.data.key_name is match('arrow_|select|back|exit|information') }}

actions:
  - action: remote.send_command
    target:
      entity_id: !input remote
    data:
      command: >-
        {% set key = trigger.event.data.key_name %}
        {{ information if key == 'information' else key }}
