id: variable_softfec_turbo_code
label: Turbo Code
category: '[SoftFEC]/Codes by Family'
flags: [show_id, python]

parameters:
-   id: k
    label: Message Bits
    dtype: int
    default: '930'
-   id: feedback
    label: Feedback
    dtype: int
    default: '0o37'
    hide: part
-   id: forward
    label: Forward
    dtype: int
    default: '0o21'
    hide: part
-   id: terminated
    label: Terminated
    dtype: bool
    default: 'True'
    options: ['True', 'False']
    option_labels: ['Yes', 'No']
    hide: part
-   id: interleaver
    label: Interleaver
    dtype: enum
    default: s-random
    options: [random, s-random, block]
    option_labels: [Random, S-random, Block]
    hide: part
-   id: mapping
    label: MSDD Mapping
    dtype: enum
    default: paired
    options: [paired, split]
    option_labels: [Paired, Split]
-   id: channel_interleaver
    label: Channel Interleaver
    dtype: enum
    default: random
    options: [random, s-random, block]
    option_labels: [Random, S-random, Block]
    hide: part
-   id: seed
    label: Seed
    dtype: int
    default: '1'
    hide: part

value: ${ softfec.turbo_code(k, feedback=feedback, forward=forward, terminated=terminated) }

asserts:
- ${ 2 <= k <= 65536 }
- ${ 1 < feedback < 128 and feedback % 2 == 1 }
- ${ 0 < forward < 128 and forward != feedback }
- ${ seed >= 0 }

templates:
    imports: from gnuradio import softfec
    var_make: |-
        self.${id} = ${id} = softfec.turbo_code(${k}, feedback=${feedback}, forward=${forward},
            terminated=${terminated}, interleaver='${interleaver}', mapping='${mapping}',
            channel_interleaver='${channel_interleaver}', seed=${seed})

documentation: |-
    A rate-1/2 turbo code for the turbo and MSDD blocks, with the sizes .k and .n. Both ends of a
    link need the same settings.

file_format: 1
