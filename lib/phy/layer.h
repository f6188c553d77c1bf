// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/option_table.h"

#include <gnuradio/softfec/any_code.h>

#include <complex>
#include <variant>

// How a physical layer joins the library: it fills in a `layer`, and registers that once. The
// blocks, Python, the command line and Companion know only what is declared here.
// docs/architecture.md walks through an example.

namespace gr::softfec::phy {

using byte_string = std::vector<uint8_t>;
using sample_vector = std::vector<std::complex<float>>;

/// An entry of a frame's metadata, of its line of JSON, and an attribute in Python.
struct field {
    using value_type =
        std::variant<bool, int64_t, double, std::string, std::vector<int16_t>, sample_vector>;

    const char* name; ///< a literal
    value_type value;

    bool operator==(const field& other) const { return name == other.name && value == other.value; }
};
using field_list = std::vector<field>;

struct frame {
    byte_string data;
    uint64_t sample = 0;  ///< its first, in the input
    uint64_t samples = 0; ///< its length there
    double sample_rate = 0;
    field_list fields{};
    /// Further fields that many frames have alike, and whose metadata is therefore kept.
    field_list recurring_fields{};
};

/// Every receiver counts "samples", "preambles" and "frames", and the reasons for its drops.
using counter_map = std::map<std::string, uint64_t>;

/// Other values of options that a receiver has tried, by what they gave.
using hint_map = std::map<std::string, options>;

class SOFTFEC_API receiver
{
public:
    virtual ~receiver() = default;

    /// Takes so many more samples from each antenna, and returns the frames that they complete.
    virtual std::vector<frame> push(const std::vector<const std::complex<float>*>& samples,
                                    size_t count) = 0;
    /// Ends the stream and returns its last frames.
    virtual std::vector<frame> flush() = 0;

    virtual counter_map counters() const = 0;
    virtual hint_map hints() const { return {}; }

    virtual int antennas() const { return 1; }
    /// A block learns how many it has only when its flowgraph starts.
    virtual void use_antennas(int /*count*/) {}
    virtual int threads() const { return 1; }
};

/// A queue from bytes to samples of unit mean power, since one frame can have gigabytes of them.
class SOFTFEC_API transmitter
{
public:
    virtual ~transmitter() = default;

    /// Returns how many frames that adds. `changes` has other values for some options.
    virtual size_t enqueue(const byte_string& bytes, const options& changes) = 0;
    /// Ends an unbroken signal.
    virtual size_t enqueue_end() { return 0; }
    /// About so many samples, or a whole burst; for one antenna after the other. Empty only if
    /// nothing waits.
    virtual sample_vector dequeue(size_t samples) = 0;

    virtual int antennas() const { return 1; }
    /// What a sender must know of the frames, such as "frame_bytes".
    virtual field_list facts() const { return {}; }
};

/// For a layer that makes a burst of each frame.
class SOFTFEC_API burst_transmitter : public transmitter
{
public:
    size_t enqueue(const byte_string& bytes, const options& changes) final;
    sample_vector dequeue(size_t samples) final;

private:
    virtual sample_vector burst_of(const byte_string& bytes, const options& changes) = 0;

    std::vector<sample_vector> d_bursts;
};

/// A code as a user gave it. An object is never opened again by its name.
struct given_code {
    std::string spec;
    std::optional<any_code> object{};
};

/// The options of a receiver or a transmitter. Those that are codes travel beside the others.
struct SOFTFEC_API arguments {
    options values{};
    std::map<std::string, std::vector<given_code>> codes{};

    /// From either place; empty if the option is not given.
    std::vector<given_code> codes_of(const std::string& name) const;
};

struct layer {
    template <class Product>
    struct side {
        std::string description; ///< for help() and Companion
        std::vector<option> options;
        /// The arguments have been checked against the options.
        std::function<std::unique_ptr<Product>(const arguments& given)> make;
        /// The least and the most, for a layer with the option "symbol_rate".
        std::pair<double, double> samples_per_symbol{};
    };

    /// A counter, with the words that follow "3 packets" in a summary.
    using drop_reason = std::pair<std::string, std::string>;

    std::string name;        ///< for --phy
    std::string title;       ///< in a sentence
    std::string description; ///< a few words
    side<receiver> receiving;
    side<transmitter> sending;

    std::string packet = "packet"; ///< what a preamble starts
    std::vector<drop_reason> drop_reasons{{"bad_header", "with a damaged header"},
                                          {"bad_fcs", "with a bad checksum"},
                                          {"truncated", "cut off by the end of the input"}};
    size_t usual_gap = 320; ///< samples after each burst; zero for an unbroken signal
    int max_antennas = 1;
    bool takes_real_samples = false;
    bool has_radiotap = false;
    std::string category = "Other Layers"; ///< in Companion
    int place = 100;                       ///< in lists; the first is the default
};

/// For the initialiser of a constant at namespace scope.
SOFTFEC_API bool register_layer(layer description);

SOFTFEC_API std::vector<const layer*> layers();
SOFTFEC_API const layer& layer_named(const std::string& name);

/// These reject an option that the layer does not declare, and a value that does not fit.
SOFTFEC_API std::unique_ptr<receiver> make_receiver(const layer& which, const arguments& given);
SOFTFEC_API std::unique_ptr<transmitter> make_transmitter(const layer& which,
                                                          const arguments& given);

} // namespace gr::softfec::phy
