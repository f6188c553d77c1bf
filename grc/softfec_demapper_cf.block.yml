id: softfec_demapper_cf
label: Demapper
category: '[SoftFEC]/Modem'
flags: [python]

parameters:
-   id: points
    label: Points
    dtype: raw
    default: '"qam16"'
-   id: noise_variance
    label: Noise Variance
    dtype: real
    default: '0.1'
-   id: method
    label: Method
    dtype: enum
    default: max-log
    options: [max-log, exact]
    option_labels: [Max-log, Exact]
-   id: length_key
    label: Length Tag Key
    dtype: string
    default: packet_len
    hide: part

inputs:
-   label: symbols
    domain: stream
    dtype: complex
-   label: gains
    domain: stream
    dtype: complex
    optional: true
-   id: noise_variance
    domain: message
    optional: true

outputs:
-   label: soft
    domain: stream
    dtype: float

asserts:
- ${ noise_variance > 0 }

templates:
    imports: from gnuradio import softfec
    make: |-
        softfec.demapper_cf(${points}, ${noise_variance}, '${method}', length_key=${length_key})
    callbacks:
    - set_noise_variance(${noise_variance})

documentation: |-
    Gives ln P(1)/P(0) for each bit. The variance is that of the complex noise; a tag or message
    named "noise_variance" changes it. The optional input has each symbol's channel gain.

    Points are a quoted name such as "qam16", "nr-qam64", "8psk" or "dvbs2-16apsk-3/4"; a Constellation
    Object; or a list of complex numbers whose index is the label, with the first bit highest.

file_format: 1
