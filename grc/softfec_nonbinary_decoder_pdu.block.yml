id: softfec_nonbinary_decoder_pdu
label: Non-binary LDPC PDU Decoder
category: '[SoftFEC]/Codes by Family'
flags: [python]

parameters:
-   id: code
    label: Code
    dtype: raw
    default: '"gf256-128-64"'
-   id: max_iterations
    label: Max Iterations
    dtype: int
    default: '20'
-   id: schedule
    label: Schedule
    dtype: enum
    default: layered
    options: [layered, flooding]
    option_labels: [Layered, Flooding]
    hide: part
-   id: input
    label: Input
    dtype: enum
    default: bits
    options: [bits, symbols]
    option_labels: [Bit LLRs, Symbol likelihoods]
-   id: osd_order
    label: OSD Order
    dtype: int
    default: '0'
-   id: soft_output
    label: Soft Output
    dtype: bool
    default: 'False'
    options: ['True', 'False']
    option_labels: ['Yes', 'No']
    hide: part

inputs:
-   id: in
    domain: message

outputs:
-   id: out
    domain: message
    optional: true

asserts:
- ${ 1 <= max_iterations <= 100000 }
- ${ 0 <= osd_order <= 4 }

templates:
    imports: from gnuradio import softfec
    make: |-
        softfec.nonbinary_decoder_pdu(${code}, max_iterations=${max_iterations},
            schedule='${schedule}', input='${input}', osd_order=${osd_order},
            soft_output=${soft_output})

documentation: |-
    Decodes PDUs of whole frames by FFT-BP. It needs true log-likelihood ratios (positive means 1),
    or the output of the QAM Symbol Demapper. An OSD Order above 0 adds ordered-statistics decoding
    after a failure.

    Code is a quoted name or file, or a Non-binary LDPC Code variable.

file_format: 1
