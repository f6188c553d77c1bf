id: softfec_iq_file_sink
label: IQ File Sink
category: '[SoftFEC]/Files'
flags: [python]

parameters:
-   id: path
    label: File
    dtype: file_save
    default: recording.sigmf-data
-   id: format
    label: Format
    dtype: enum
    default: auto
    options: [auto, cf32, cf64, ci32, ci16, ci8, cu8]
    option_labels: [By suffix, cf32, cf64, ci32, ci16, ci8, cu8]
-   id: sample_rate
    label: Sample Rate
    dtype: real
    default: '1e6'
-   id: frequency
    label: Centre Frequency (Hz)
    dtype: real
    default: '0'

inputs:
-   label: in
    domain: stream
    dtype: complex

asserts:
- ${ sample_rate >= 1 }
- ${ frequency >= 0 }

templates:
    imports: from gnuradio import softfec
    make: |-
        softfec.iq_file_sink(${path}, '${format}', ${sample_rate}, ${frequency})

documentation: |-
    Writes a raw IQ file, or SigMF if the name ends in .sigmf-data or .sigmf. A frequency of 0 is
    left out of the metadata.

file_format: 1
