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
        'nakagami:m=2', 'weibull:beta=2.5', 'jakes:doppler=0.01',
        'rayleigh:doppler=5e-4,delays=0/2.5/4,powers_db=0/-3/-6',
        'eva:sample_rate=7.68e6,doppler_hz=70',
        'tdl-a:delay_spread=100e-9,sample_rate=20e6,doppler_hz=50']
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
    dtype: real_vector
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
    vlen: ${ len(delays) if len(delays) > 1 else softfec.channel(spec).taps }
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
    - set_spec(${spec})
    - set_noise_variance(${noise_variance})

documentation: |-
    Fading with unit mean power, then white noise of the given complex variance. Edit the text of
    Fading to set its parameters. Gains are independent, unless block=N holds them for N samples or
    doppler=F, in cycles a sample, correlates them.

    Echoes go in the text, as delays=0/2.5 in samples or delays_s=0/1e-6 with sample_rate=HZ, and
    powers_db=0/-3; or in Tap Delays and Tap Powers. The profiles epa, eva and etu need sample_rate,
    and tdl-a to tdl-e also delay_spread, in seconds. The optional output has the gain of each tap.

    A variable in the text, as in f"rayleigh:doppler={shift}", restarts the fading when it changes.

file_format: 1
