id: softfec_down_converter_cc
label: Down-converter
category: '[SoftFEC]/Receiver Chain'
flags: [python]

parameters:
-   id: sample_rate
    label: Sample Rate
    dtype: real
    default: '1e6'
-   id: frequency
    label: Frequency (Hz)
    dtype: real
    default: '0'

inputs:
-   label: in
    domain: stream
    dtype: complex

outputs:
-   label: out
    domain: stream
    dtype: complex

asserts:
- ${ sample_rate > 0 }
- ${ abs(frequency) <= sample_rate / 2 }

templates:
    imports: from gnuradio import softfec
    make: |-
        softfec.down_converter_cc(${sample_rate}, ${frequency})
    callbacks:
    - set_frequency(${frequency})

documentation: |-
    A quadrature mixer that moves the frequency to zero. Receiving at a low intermediate frequency
    keeps a front end's DC and IQ image off the signal.

file_format: 1
