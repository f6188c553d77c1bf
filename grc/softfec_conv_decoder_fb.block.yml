id: softfec_conv_decoder_fb
label: Convolutional Decoder
category: '[SoftFEC]/Codes'
flags: [python]

parameters:
-   id: code
    label: Rate
    dtype: enum
    default: conv-1/2
    options: [conv-1/2, conv-2/3, conv-3/4, conv-5/6]
    option_labels: [1/2, 2/3, 3/4, 5/6]
-   id: k
    label: Message Bits
    dtype: int
    default: '1024'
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

asserts:
- ${ 1 <= k <= 2**24 }

templates:
    imports: from gnuradio import softfec
    make: |-
        softfec.conv_decoder_fb(softfec.conv_code('${code}', ${k}), status_tags=${status_tags})

documentation: |-
    A soft Viterbi decoder for the frames of the Convolutional Encoder. Positive means 1, at any
    scale.

file_format: 1
