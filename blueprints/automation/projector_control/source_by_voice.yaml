blueprint:
  name: A projector's source by voice
  description: >-
    Lets you tell Assist "switch the projector to HDMI 2". Any name in the projector's
    list of sources works. A projector that is off is turned on.
  domain: automation
  input:
    projector:
      name: Projector
      selector:
        entity:
          filter:
            integration: projector_control
            domain: media_player
    sentences:
      name: Sentences
      description: >-
        Each needs {source}. With several projectors, give each its own sentences.
      default:
        - (switch|change) [the] projector to {source}
        - (switch|change|set) [the] projector (source|input) to {source}
      selector:
        text:
          multiple: true
    answers:
      name: Answers
      description: In each, {source} stands for what you said.
      collapsed: true
      input:
        switched:
          name: It has switched
          default: Switched to {source}
          selector:
            text:
        starting:
          name: It must warm up first
          default: The projector will switch to {source} once it has warmed up
          selector:
            text:
        failed:
          name: It does not show that source, or cannot be reached
          default: The projector does not show {source}
          selector:
            text:
        unknown:
          name: It has no such source
          default: The projector has no source called {source}
          selector:
            text:

mode: parallel

variables:
  projector: !input projector
  answers:
    switched: !input switched
    starting: !input starting
    failed: !input failed
    unknown: !input unknown

triggers:
  - trigger: conversation
    command: !input sentences
  # Assist answers only when a run has ended, so a second run waits out the warm-up.
  - trigger: event
    id: start
    event_type: projector_control_start_with_source
    event_data:
      entity_id: !input projector

actions:
  - if:
      - condition: trigger
        id: start
    then:
      - action: media_player.turn_on
        target:
          entity_id: !input projector
      - action: media_player.select_source
        target:
          entity_id: !input projector
        data: "{{ trigger.event.data.wanted }}"
      - stop: The source is selected
  - variables:
      # A mapping, so that a name such as 4 stays text. Speech often comes with its
      # numbers in words. Some projectors list no source until they have been on.
      wanted: >-
        {% set said = trigger.slots.source | trim(' .!?') %}
        {% set digits = {'one': '1', 'two': '2', 'three': '3', 'four': '4',
                         'eins': '1', 'zwei': '2', 'drei': '3', 'vier': '4'} %}
        {% set start, _, last = said.rpartition(' ') %}
        {% set numbered = start ~ ' ' ~ digits.get(last | lower, last) %}
        {% set sources = state_attr(projector, 'source_list') %}
        {{ {'source': sources.find(said) or sources.find(numbered)
                      if sources and sources.find is defined else numbered | trim} }}
  - choose:
      - conditions: "{{ wanted.source is none }}"
        sequence:
          - variables:
              outcome: unknown
      - conditions: "{{ is_state(projector, 'unavailable') }}"
        sequence:
          - variables:
              outcome: failed
      - conditions:
          - condition: projector_control.is_ready
            target:
              entity_id: !input projector
        sequence:
          - action: media_player.select_source
            continue_on_error: true
            target:
              entity_id: !input projector
            data: "{{ wanted }}"
          - variables:
              outcome: >-
                {{ 'switched' if is_state_attr(projector, 'source', wanted.source)
                   else 'failed' }}
    default:
      - event: projector_control_start_with_source
        event_data:
          entity_id: !input projector
          wanted: "{{ wanted }}"
      - variables:
          outcome: starting
  - set_conversation_response: >-
      {{ answers[outcome] | replace('{source}', trigger.slots.source | trim(' .!?')) }}
