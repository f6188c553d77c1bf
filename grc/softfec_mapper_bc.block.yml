id: softfec_mapper_bc
label: Mapper
category: '[SoftFEC]/Modem'
flags: [python]

parameters:
-   id: points
    label: Points
    dtype: raw
    default: '"qam16"'
-   id: length_key
    label: Length Tag Key
    dtype: string
    default: packet_len
    hide: part

inputs:
-   label: bits
    domain: stream
    dtype: byte

outputs:
-   label: symbols
    domain: stream
    dtype: complex

templates:
    imports: from gnuradio import softfec
    make: |-
        softfec.mapper_bc(${points}, length_key=${length_key})

documentation: |-
    Turns bits, one in each byte, into symbols. Zeros fill the last symbol of a tagged packet.

    Points are a quoted name such as "qam16", "nr-qam64", "8psk" or "dvbs2-16apsk-3/4"; a Constellation
    Object; or a list of complex numbers whose index is the label, with the first bit highest.

file_format: 1
