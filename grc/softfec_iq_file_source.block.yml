id: softfec_iq_file_source
label: IQ File Source
category: '[SoftFEC]/Files'
flags: [python]

parameters:
-   id: path
    label: File
    dtype: file_open
-   id: format
    label: Format
    dtype: enum
    default: auto
    options: [auto, cf32, ci16, ci8, cu8]
    option_labels: [By suffix, cf32, ci16, ci8, cu8]

outputs:
-   label: out
    domain: stream
    dtype: complex

templates:
    imports: from gnuradio import softfec
    make: |-
        softfec.iq_file_source(${path}, '${format}')

documentation: |-
    Reads a recording once: raw IQ, SigMF, IQ WAV or RF64, or what File Meta Sink wrote. Integer
    samples get a full scale of 1. A raw file with an unknown suffix is read as cf32.

file_format: 1
