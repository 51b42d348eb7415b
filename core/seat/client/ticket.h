#pragma once

#include "core/platform/lock_file.h"

#include <QTimer>

namespace rackpanel {

/// A call's place in the queue for a rack, as a file that other processes can see. Without it,
/// whoever happened to try first would get the lock.
class Ticket
{
public:
    enum class Turn {
        NotYet,
        Now,
        /// As Now, but only because an earlier process in the queue has frozen.
        PastFrozen,
    };

    /// `prefix` starts the path of every ticket for this rack.
    explicit Ticket(const QString &prefix);

    Turn turn() const;

private:
    void beat();

    QString m_prefix;
    LockFile m_file;
    QTimer m_pulse;
};

} // namespace rackpanel
