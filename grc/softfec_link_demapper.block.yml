id: softfec_link_demapper
label: Link Soft Demapper
category: '[SoftFEC]/Receiver Chain'
flags: [python]

parameters: []

inputs:
-   id: bursts
    domain: message

outputs:
-   id: bursts
    domain: message
    optional: true

templates:
    imports: from gnuradio import softfec
    make: |-
        softfec.link_demapper()

documentation: |-
    Turns the symbols of each burst into soft bits, for the modulation in its header and the noise
    that the synchroniser measured.

file_format: 1
