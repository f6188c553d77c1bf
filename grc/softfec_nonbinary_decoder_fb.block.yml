id: softfec_nonbinary_decoder_fb
label: Non-binary LDPC Decoder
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
- ${ 0 <= osd_order <= 4 }

templates:
    imports: from gnuradio import softfec
    make: |-
        softfec.nonbinary_decoder_fb(${code}, max_iterations=${max_iterations},
            schedule='${schedule}', input='${input}', osd_order=${osd_order},
            status_tags=${status_tags})

documentation: |-
    Decodes a stream of frames by FFT-BP. It needs true log-likelihood ratios (positive means 1), or
    the output of the QAM Symbol Demapper. An OSD Order above 0 adds ordered-statistics decoding
    after a failure.

    Code is a quoted name or file, or a Non-binary LDPC Code variable.

file_format: 1
