id: variable_softfec_conv_decoder_fecapi
label: Convolutional Decoder Definition (SoftFEC)
category: '[SoftFEC]/Codes by Family'
flags: [show_id, python]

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

value: ${ softfec.conv_decoder_fecapi(softfec.conv_code(code, k)) }

asserts:
- ${ 1 <= k <= 2**24 }
- ${ 1 <= max_iterations <= 100000 }

templates:
    imports: from gnuradio import softfec
    var_make: |-
        self.${id} = ${id} = softfec.conv_decoder_fecapi(softfec.conv_code(${code}, ${k}),
            rule='${rule}', method='${method if rule == "sum-product" else "auto"}',
            max_iterations=${max_iterations})

documentation: |-
    An object for one of GNU Radio's FEC Extended, Tagged or Async Decoder blocks. Leave their
    puncture pattern at 11.

    Each frame of message bits has a zero tail. Code is 802.11's at one of four rates, or
    conv-G1-G2-PATTERN with octal generators; conv-1/2 is gr-fec's [109, 79], and conv-117-155-11
    its [79, 109].

file_format: 1
