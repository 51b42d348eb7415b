#pragma once

#include <chrono>
#include <functional>
#include <memory>

namespace rackpanel {

using namespace std::chrono_literals;

/// A span of time, or a moment counted from a clock's arbitrary start.
using Duration = std::chrono::microseconds;

/// A single-shot timer. Destroying it cancels it.
class Timer
{
public:
    virtual ~Timer() = default;
    virtual void start(Duration delay) = 0;
    virtual void stop() = 0;
};

/// Lines, devices and simulators take their time from here, so tests can run hours in an instant.
class Clock
{
public:
    virtual ~Clock() = default;
    virtual Duration now() const = 0;
    /// How much of now() the computer has spent asleep.
    virtual Duration asleep() const = 0;
    virtual std::unique_ptr<Timer> createTimer(std::function<void()> fired) = 0;
};

} // namespace rackpanel
