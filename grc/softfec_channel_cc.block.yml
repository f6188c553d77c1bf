id: softfec_channel_cc
label: Fading Channel
category: '[SoftFEC]/Channels'
flags: [python]

parameters:
-   id: spec
    label: Fading
    dtype: string
    default: rayleigh
    options: ['awgn', 'rayleigh', 'rayleigh:doppler=0.01', 'rayleigh:block=100', 'rician:k=4',
        'nakagami:m=2', 'weibull:beta=2.5', 'jakes:doppler=0.01']
-   id: noise_variance
    label: Noise Variance
    dtype: real
    default: '0.1'
-   id: seed
    label: Seed
    dtype: int
    default: '0'
-   id: delays
    label: Tap Delays (samples)
    dtype: int_vector
    default: '[0]'
    hide: part
-   id: powers_db
    label: Tap Powers (dB)
    dtype: real_vector
    default: '[0]'
    hide: part

inputs:
-   label: in
    domain: stream
    dtype: complex

outputs:
-   label: out
    domain: stream
    dtype: complex
-   label: gains
    domain: stream
    dtype: complex
    vlen: ${ len(delays) }
    optional: true

asserts:
- ${ noise_variance >= 0 }
- ${ seed >= 0 }
- ${ len(delays) == len(powers_db) > 0 }

templates:
    imports: from gnuradio import softfec
    make: |-
        softfec.channel_cc(${spec}, ${noise_variance}, ${seed}, delays=${delays},
            powers_db=${powers_db})
    callbacks:
    - set_noise_variance(${noise_variance})

documentation: |-
    Fading with unit mean power, then white noise of the given complex variance. Edit the text of
    Fading to set its parameters. Gains are independent, unless block=N holds them for N samples or
    doppler=F, in cycles a sample, correlates them.

    Several delays make a tapped delay line. The optional output has the gain of each tap.

file_format: 1
