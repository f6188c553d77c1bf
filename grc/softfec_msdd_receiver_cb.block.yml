id: softfec_msdd_receiver_cb
label: MSDD Receiver
category: '[SoftFEC]/MSDD'
flags: [python]

parameters:
-   id: code
    label: Code
    dtype: raw
    default: 'None'
-   id: rule
    label: Detector
    dtype: enum
    default: msdd
    options: [msdd, msdd-forward, differential, coherent]
    option_labels: [MSDD, MSDD forward only, Differential, Coherent]
-   id: window
    label: Window
    dtype: int
    default: '3'
    hide: ${ 'none' if rule.startswith('msdd') else 'all' }
-   id: max_iterations
    label: Max Iterations
    dtype: int
    default: '10'
-   id: doppler
    label: Doppler (cycles/symbol)
    dtype: raw
    default: 'None'
    hide: part
-   id: frequency_offset
    label: Offset (cycles/symbol)
    dtype: raw
    default: 'None'
    hide: part
-   id: noise_variance
    label: Noise Variance
    dtype: raw
    default: 'None'
    hide: part
-   id: signal_power
    label: Signal Power
    dtype: raw
    default: 'None'
    hide: part
-   id: status_tags
    label: Status Tags
    dtype: bool
    default: 'True'
    options: ['True', 'False']
    option_labels: ['Yes', 'No']
    hide: part
-   id: threads
    label: Threads
    dtype: int
    default: '1'
    hide: part

inputs:
-   label: samples
    domain: stream
    dtype: complex

outputs:
-   label: bits
    domain: stream
    dtype: byte
-   label: soft_bits
    domain: stream
    dtype: float
    optional: true

asserts:
- ${ 1 <= threads <= 256 }
- ${ 1 <= max_iterations <= 1000 }
- ${ 1 <= window <= 5 }
- ${ rule != 'coherent' or noise_variance is not None }

templates:
    imports: from gnuradio import softfec
    make: |-
        softfec.msdd_receiver_cb(${code} or softfec.turbo_code(), max_iterations=${max_iterations},
            rule='${rule}', window=${window}, doppler=${doppler},
            frequency_offset=${frequency_offset}, noise_variance=${noise_variance},
            signal_power=${signal_power}, status_tags=${status_tags},
            threads=${threads})

documentation: |-
    Decodes the frames of the MSDD Transmitter from one sample a symbol. What is None is estimated
    from each frame. Code is a Turbo Code variable, or None for the default one.

    The coherent detector needs the noise variance, and samples multiplied by the conjugate of their
    gain.

file_format: 1
