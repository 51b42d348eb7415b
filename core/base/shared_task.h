#pragma once

#include "core/base/result.h"

#include <QList>

#include <functional>

namespace rackpanel {

/// A task that many may ask for, such as reading or saving a file. One run is under way at a time,
/// and all who ask meanwhile share the next.
class SharedTask
{
public:
    using Done = std::function<void(const Result<> &)>;

    /// `start` must call its argument once, when the run has ended.
    explicit SharedTask(std::function<void(const Done &)> start) : m_start(std::move(start)) {}

    /// `done` gets the result of a run that started no earlier than this call.
    void request(const Done &done = {})
    {
        m_waiting << done;
        if (!m_isRunning)
            run();
    }
    /// Whether another run is waiting to start.
    bool isRequested() const { return !m_waiting.isEmpty(); }

private:
    void run()
    {
        m_isRunning = true;
        m_start([this, served = std::exchange(m_waiting, {})](const Result<> &result) {
            for (const Done &done : served) {
                if (done)
                    done(result);
            }
            m_isRunning = false;
            if (isRequested())
                run();
        });
    }

    std::function<void(const Done &)> m_start;
    QList<Done> m_waiting;
    bool m_isRunning = false;
};

} // namespace rackpanel
