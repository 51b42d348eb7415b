#pragma once

#include "core/base/clock.h"

#include <QList>
#include <QScopedValueRollback>

namespace rackpanel {

/// Runs callbacks in their order: at once, or after a hold in the event loop's next turn. A
/// function that holds the queue therefore returns before any of them runs.
class CallbackQueue
{
public:
    explicit CallbackQueue(Clock &clock) : m_timer(clock.createTimer([this] { flush(); })) {}

    /// The hold lasts as long as the returned object.
    [[nodiscard]] QScopedValueRollback<bool> hold() { return QScopedValueRollback(m_isHeld, true); }

    void run(std::function<void()> callback)
    {
        m_waiting << std::move(callback);
        if (m_isHeld)
            m_timer->start({});
        else
            flush();
    }

    void flush()
    {
        while (!m_waiting.isEmpty())
            m_waiting.takeFirst()();
    }

private:
    QList<std::function<void()>> m_waiting;
    std::unique_ptr<Timer> m_timer;
    bool m_isHeld = false;
};

} // namespace rackpanel
