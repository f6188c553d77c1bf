id: softfec_data_sink
label: Frame Data Sink
category: '[SoftFEC]/Files'
flags: [python]

parameters:
-   id: path
    label: File
    dtype: file_save
    default: frames.bin

inputs:
-   id: frames
    domain: message

templates:
    imports: from gnuradio import softfec
    make: |-
        softfec.data_sink(${path})

documentation: |-
    Writes the bytes of each frame, with nothing between them: after a DVB-S2 Receiver, that is a
    transport stream. The file - is standard output.

file_format: 1
