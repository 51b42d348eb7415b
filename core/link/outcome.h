#pragma once

#include <QString>

#include <functional>
#include <memory>

namespace rackpanel {

/// How a request ended. Every request ends exactly once.
struct Outcome
{
    enum class Kind {
        Confirmed,
        Refused,    ///< the device answers, but did not do it
        TimedOut,   ///< the device has gone silent
        Aborted,    ///< the link is down, or the request was never sent
        Superseded, ///< a later request for the same thing took its place
        Locked,
        Invalid,
    };

    Kind kind = Kind::Confirmed;
    /// The reason for a failure, or a caution that goes with a success.
    QString text;

    bool confirmed() const { return kind == Kind::Confirmed; }
};

using Done = std::function<void(const Outcome &)>;

/// A callback to be called `count` times, at least once. The last call passes the most serious
/// outcome to `done`: the first failure, or else superseded request, or else caution.
inline Done whenAll(qsizetype count, const Done &done)
{
    return [state = std::make_shared<std::pair<qsizetype, Outcome>>(count, Outcome{}),
            done](const Outcome &outcome) {
        auto &[left, result] = *state;
        const auto weight = [](const Outcome &each) {
            if (each.confirmed())
                return each.text.isEmpty() ? 0 : 1;
            return each.kind == Outcome::Kind::Superseded ? 2 : 3;
        };
        if (weight(outcome) > weight(result))
            result = outcome;
        if (--left == 0 && done)
            done(result);
    };
}

} // namespace rackpanel
