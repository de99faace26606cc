# key_lists.py replaces each list of options with those of the user's projectors.
get_setting:
  target: &projector
    entity:
      integration: projector_control
      domain: media_player
  fields:
    key:
      required: true
      example: lamp_hours
      selector:
        select:
          mode: dropdown
          custom_value: true
          options:
            - source
            - lamp_hours

set_setting:
  target: *projector
  fields:
    key:
      required: true
      example: language
      selector:
        select:
          mode: dropdown
          custom_value: true
          options:
            - source
            - language
    value:
      example: german
      selector:
        text:

get_settings:
  target: *projector
  fields: {}

apply_settings:
  target: *projector
  fields:
    settings:
      required: true
      example: "{source: hdmi_2, color_mode: movie, contrast: 45}"
      selector:
        object:

send_raw:
  target: *projector
  fields:
    command:
      required: true
      example: 07 14 00 05 00 34 00 00 11 00 5E
      selector:
        text:

reset:
  target: *projector
  fields:
    what:
      required: true
      example: lamp_hours
      selector:
        select:
          translation_key: reset
          mode: dropdown
          custom_value: true
          options:
            - factory
            - settings
            - color
            - lan
            - lamp_hours
            - filter_hours
    confirm:
      required: true
      default: false
      selector:
        boolean:
    reboot:
      default: false
      selector:
        boolean:
