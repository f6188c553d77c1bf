id: softfec_json_sink
label: JSON Frame Log
category: '[SoftFEC]/Files'
flags: [python]

parameters:
-   id: path
    label: File
    dtype: file_save
    default: '-'

inputs:
-   id: frames
    domain: message

templates:
    imports: from gnuradio import softfec
    make: |-
        softfec.json_sink(${path})

documentation: |-
    Writes a line of JSON for each frame: its metadata, length and checksum. The file - is standard
    output.

file_format: 1
