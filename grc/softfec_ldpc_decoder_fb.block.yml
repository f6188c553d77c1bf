id: softfec_ldpc_decoder_fb
label: LDPC Decoder
category: '[SoftFEC]/Codes by Family'
flags: [python]

parameters:
-   id: code
    label: Code
    dtype: raw
    default: '"wifi-1944-1/2"'
-   id: max_iterations
    label: Max Iterations
    dtype: int
    default: '20'
-   id: rule
    label: Rule
    dtype: enum
    default: auto
    options: [auto, sum-product, min-sum, nms, oms, posterior-feedback, wbf, iwbf, irrwbf,
        box-plus]
    option_labels: [Automatic, Sum-product, Min-sum, Normalised min-sum, Offset min-sum,
        Posterior feedback, WBF, IWBF, IRRWBF, Box-plus]
-   id: schedule
    label: Schedule
    dtype: enum
    default: layered
    options: [layered, flooding]
    option_labels: [Layered, Flooding]
    hide: ${ 'all' if rule.endswith(('wbf', 'feedback')) else 'part' }
-   id: normalisation
    label: Normalisation
    dtype: real
    default: '0.75'
    hide: ${ 'none' if rule == 'nms' else 'all' }
-   id: offset
    label: Offset
    dtype: real
    default: '0.5'
    hide: ${ 'none' if rule == 'oms' else 'all' }
-   id: damping
    label: Damping
    dtype: real
    default: '1'
    hide: ${ 'none' if rule == 'posterior-feedback' else 'all' }
-   id: alpha
    label: Alpha
    dtype: real
    default: '0.4'
    hide: ${ 'none' if rule == 'iwbf' else 'all' }
-   id: other_codes
    label: Other Codes
    dtype: raw
    default: None
    hide: part
-   id: status_tags
    label: Status Tags
    dtype: bool
    default: 'True'
    options: ['True', 'False']
    option_labels: ['Yes', 'No']
    hide: part

inputs:
-   label: soft
    domain: stream
    dtype: float

outputs:
-   label: bits
    domain: stream
    dtype: byte
-   label: soft_bits
    domain: stream
    dtype: float
    optional: true

asserts:
- ${ 1 <= max_iterations <= 100000 }
- ${ 0.1 <= normalisation <= 1 }
- ${ 0 <= offset <= 4 }
- ${ 0.01 <= damping <= 1 }
- ${ 0 <= alpha <= 100 }

templates:
    imports: from gnuradio import softfec
    make: |-
        softfec.ldpc_decoder_fb(${code}, max_iterations=${max_iterations}, rule='${rule}',
            schedule='${schedule}', normalisation=${normalisation}, offset=${offset},
            damping=${damping}, alpha=${alpha}, other_codes=${other_codes},
            status_tags=${status_tags})

documentation: |-
    Turns n soft bits into k message bits. Positive means 1. The automatic rule takes soft bits at
    any scale. Each frame is tagged "iterations" and "checks_hold". Code is a quoted name or file,
    or an LDPC Code variable.

    A "frame_start" tag starts a new frame. A "code" tag also switches to the code that it names,
    which must be among Other Codes (None: with a Wi-Fi code, all twelve).

file_format: 1
