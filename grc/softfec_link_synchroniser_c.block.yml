id: softfec_link_synchroniser_c
label: Link Synchroniser
category: '[SoftFEC]/Receiver Chain'
flags: [python]

parameters:
-   id: symbol_rate
    label: Symbol Rate
    dtype: real
    default: '5e5'
-   id: codes
    label: Own Codes
    dtype: raw
    default: '[]'
    hide: part

inputs:
-   label: in
    domain: stream
    dtype: complex

outputs:
-   id: bursts
    domain: message
    optional: true

asserts:
- ${ symbol_rate > 0 }

templates:
    imports: from gnuradio import softfec
    make: |-
        softfec.link_synchroniser_c(${symbol_rate}, codes=${codes})

documentation: |-
    Finds bursts in the Matched Filter's output, reads their headers, recovers timing, frequency and
    phase, and equalises. Each burst leaves as a PDU of symbols, which a Constellation Sink can
    show.

    Own Codes lists the matrix files or code variables that bursts may use; built-in codes need no
    mention.

file_format: 1
