#pragma once

#include <chrono>

namespace rackpanel {

struct LineSettings
{
    /// How long to wait for an answer, on top of the time that it needs on the wire.
    std::chrono::milliseconds timeout{250};
    /// The shortest pause between frames that we send.
    std::chrono::milliseconds gap{0};
    /// Zero turns polling off.
    std::chrono::milliseconds poll{2000};

    static constexpr int maxTimeoutMs = 60'000;
    static constexpr int maxGapMs = 10'000;
    static constexpr int maxPollMs = 3'600'000;

    bool operator==(const LineSettings &) const = default;
};

} // namespace rackpanel
