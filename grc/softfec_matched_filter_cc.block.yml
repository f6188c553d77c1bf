id: softfec_matched_filter_cc
label: Matched Filter
category: '[SoftFEC]/Receiver Chain'
flags: [python]

parameters:
-   id: samples_per_symbol
    label: Samples/Symbol
    dtype: int
    default: '2'

inputs:
-   label: in
    domain: stream
    dtype: complex

outputs:
-   label: out
    domain: stream
    dtype: complex

asserts:
- ${ 2 <= samples_per_symbol <= 512 }
- ${ samples_per_symbol % 2 == 0 }

templates:
    imports: from gnuradio import softfec
    make: |-
        softfec.matched_filter_cc(${samples_per_symbol})

documentation: |-
    The link's root-raised-cosine filter. It decimates from an even number of samples a symbol to
    two, for the Link Synchroniser.

file_format: 1
