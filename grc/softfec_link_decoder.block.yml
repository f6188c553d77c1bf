id: softfec_link_decoder
label: Link Decoder
category: '[SoftFEC]/Receiver Chain'
flags: [python]

parameters:
-   id: codes
    label: Own Codes
    dtype: raw
    default: '[]'
    hide: part
-   id: max_iterations
    label: Max Iterations
    dtype: int
    default: '30'
    hide: part
-   id: decoder
    label: Decoder Settings
    dtype: string
    default: ''
    hide: part

inputs:
-   id: bursts
    domain: message

outputs:
-   id: frames
    domain: message
    optional: true

asserts:
- ${ 1 <= max_iterations <= 1000 }

templates:
    imports: from gnuradio import softfec
    make: |-
        softfec.link_decoder(codes=${codes}, max_iterations=${max_iterations}, decoder=${decoder})

documentation: |-
    Decodes each burst with the code that its header names. Frames with a good CRC leave as PDUs,
    with the CRC in their last four bytes.

    Own Codes lists the matrix files or code variables that bursts may use; built-in codes need no
    mention.

file_format: 1
