id: softfec_msdd_transmitter_pdu
label: MSDD PDU Transmitter
category: '[SoftFEC]/MSDD'
flags: [python]

parameters:
-   id: code
    label: Code
    dtype: raw
    default: 'None'

inputs:
-   id: in
    domain: message

outputs:
-   id: out
    domain: message
    optional: true

templates:
    imports: from gnuradio import softfec
    make: |-
        softfec.msdd_transmitter_pdu(${code} or softfec.turbo_code())

documentation: |-
    Turbo-coded differential QPSK, for fading with no pilots. A frame is a reference symbol, then a
    symbol for each pair of code bits. Code is a Turbo Code variable, or None for the default one.

file_format: 1
