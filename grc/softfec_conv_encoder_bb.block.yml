id: softfec_conv_encoder_bb
label: Convolutional Encoder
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

inputs:
-   label: bits
    domain: stream
    dtype: byte

outputs:
-   label: coded
    domain: stream
    dtype: byte

asserts:
- ${ 1 <= k <= 2**24 }

templates:
    imports: from gnuradio import softfec
    make: |-
        softfec.conv_encoder_bb(softfec.conv_code('${code}', ${k}))

documentation: |-
    The 802.11 convolutional code (133, 171) with puncturing. Each frame of message bits gets six
    tail bits. A bit in each byte.

file_format: 1
