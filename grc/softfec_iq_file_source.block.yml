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
    options: [auto, cf32, cf64, ci32, ci16, ci8, cu8]
    option_labels: [By suffix, cf32, cf64, ci32, ci16, ci8, cu8]
-   id: channels
    label: Channels
    dtype: int
    default: '1'
    hide: part

outputs:
-   label: out
    domain: stream
    dtype: complex
    multiplicity: ${ channels }

templates:
    imports: from gnuradio import softfec
    make: |-
        softfec.iq_file_source(${path}, '${format}')

documentation: |-
    Reads a recording once: raw IQ, SigMF, IQ WAV or RF64, what File Meta Sink wrote, an array of
    NumPy or MATLAB, or text. It may be compressed. Integer samples get a full scale of 1. A raw
    file with an unknown suffix is read as cf32. Channels is how many of its antennas are used.

file_format: 1
