blueprint:
  name: A picture preset for each source
  description: >-
    Chooses a colour mode, a picture memory or a lens position to suit the source, when
    the projector has warmed up and whenever its source changes.
  domain: automation
  input:
    projector:
      name: Projector
      selector:
        entity:
          filter:
            integration: projector_control
            domain: media_player
    setting:
      name: Setting
      description: The projector's list to choose from, such as its colour mode.
      selector:
        entity:
          filter:
            integration: projector_control
            domain: select
    presets:
      name: Presets
      description: >-
        Such as HDMI 1 and Movie, as the lists show them. Other sources are left alone.
      selector:
        object:
          multiple: true
          label_field: source
          description_field: option
          fields:
            source:
              label: Source
              required: true
              selector:
                text:
            option:
              label: Option
              required: true
              selector:
                text:
    signal:
      name: Signal sensor
      description: >-
        The sensor "Signal present", if the projector has one. Many refuse a picture
        setting without a signal. With this the preset waits for one; without it, it is
        tried for a minute.
      default: ""
      selector:
        entity:
          filter:
            integration: projector_control
            domain: binary_sensor
            device_class: connectivity

# A newer source ends the wait for the last one.
mode: restart

variables:
  projector: !input projector
  setting: !input setting
  presets: !input presets
  chosen_signal: !input signal
  # The sensor "Problem" is off when all is well, so waiting for it would never end.
  signal: >-
    {{ chosen_signal if chosen_signal
       and not is_state_attr(chosen_signal, 'device_class', 'problem') else '' }}

triggers:
  - trigger: projector_control.became_ready
    target:
      entity_id: !input projector
  - id: source_changed
    trigger: projector_control.source_changed
    target:
      entity_id: !input projector

actions:
  - alias: After a start, the source that is shown may still be that of the last time
    if: "{{ trigger.id | default('') != 'source_changed' }}"
    then:
      - action: projector_control.get_setting
        continue_on_error: true # some refuse until they have a signal
        target:
          entity_id: !input projector
        data:
          key: source
        response_variable: read
  - alias: Some projectors name their source only once it has a signal
    wait_template: >-
      {{ is_state(projector, 'off') or state_attr(projector, 'source') is not none
         and not (signal and is_state(signal, 'off')) }}
  - variables:
      # A list, so that an option such as 16_9 stays text. The projector's own lists
      # find an entry by any of its spellings.
      wanted: >-
        {% set shown = state_attr(projector, 'source') %}
        {% set sources = state_attr(projector, 'source_list') %}
        {% set options = state_attr(setting, 'options') %}
        {% set found = namespace(options=[]) %}
        {% for preset in presets if shown and sources.find(preset.source) == shown %}
          {% set listed = options.find is defined and options.find(preset.option) %}
          {% set found.options = found.options + [listed or preset.option | string] %}
        {% endfor %}
        {{ found.options }}
  - repeat:
      while: >-
        {{ wanted | count > 0 and is_state(projector, 'on') and repeat.index <= 6
           and (repeat.first or not is_state(setting, wanted[0])) }}
      sequence:
        # A refusal is in the log and the trace all the same.
        - action: select.select_option
          continue_on_error: true
          target:
            entity_id: !input setting
          data: "{{ {'option': wanted[0]} }}"
        - wait_template: "{{ is_state(setting, wanted[0]) }}"
          timeout: 10
  - variables:
      faults: >-
        {% set sources = state_attr(projector, 'source_list') %}
        {% for preset in presets if sources.spellings is defined
                                    and not sources.spellings.find(preset.source) %}
        The projector has no source "{{ preset.source }}". Was it renamed?
        {% endfor %}
        {% if wanted and is_state(projector, 'on') and not is_state(setting, wanted[0]) %}
        {{ state_attr(setting, 'friendly_name') or setting }} could not be set to
        "{{ wanted[0] }}". The automation's trace says why.
        {% endif %}
  - if: "{{ faults != '' }}"
    then:
      - action: persistent_notification.create
        data:
          notification_id: "{{ this.entity_id }}"
          title: "{{ this.attributes.friendly_name }}"
          message: "{{ faults }}"
      - stop: A preset cannot be applied
        error: true
