id: softfec_conv_decoder_fb
label: Convolutional Decoder
category: '[SoftFEC]/Codes by Family'
flags: [python]

parameters:
-   id: code
    label: Code
    dtype: string
    default: conv-1/2
-   id: k
    label: Message Bits
    dtype: int
    default: '1024'
-   id: rule
    label: Decoder
    dtype: enum
    default: viterbi
    options: [viterbi, bcjr, max-log, sum-product]
    option_labels: [Viterbi, BCJR (log-MAP), BCJR (max-log), Sum-product]
-   id: method
    label: Method
    dtype: enum
    default: auto
    options: [auto, fixed, single-punctured, switching, ensemble]
    option_labels: [Automatic, Fixed, Single-punctured, Switching, Ensemble]
    hide: ${ 'none' if rule == 'sum-product' else 'all' }
-   id: max_iterations
    label: Max Iterations
    dtype: int
    default: '200'
    hide: ${ 'none' if rule == 'sum-product' else 'all' }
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
    hide: ${ rule == 'viterbi' }

asserts:
- ${ 1 <= k <= 2**24 }
- ${ 1 <= max_iterations <= 100000 }

templates:
    imports: from gnuradio import softfec
    make: |-
        softfec.conv_decoder_fb(softfec.conv_code(${code}, ${k}), rule='${rule}',
            method='${method if rule == "sum-product" else "auto"}',
            max_iterations=${max_iterations}, status_tags=${status_tags})

documentation: |-
    Positive means 1. Viterbi is the fastest and the most accurate; the others have soft output.

    Each frame of message bits has a zero tail. Code is 802.11's at one of four rates, or
    conv-G1-G2-PATTERN with octal generators; conv-1/2 is gr-fec's [109, 79], and conv-117-155-11
    its [79, 109].

file_format: 1
