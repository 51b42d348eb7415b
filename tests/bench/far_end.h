#pragma once

#include "core/rack/rack.h"
#include "tests/support/cable.h"

#include <QThread>

namespace rackpanel::bench {

/// Simulated hardware on a thread of its own, so that its work is not charged to Rackpanel.
class FarEnd
{
public:
    FarEnd();
    ~FarEnd();
    Q_DISABLE_COPY_MOVE(FarEnd)

    /// Adds a cable with machines 1 to `machines`. Its devices are "d1", "d2" and so on, counted
    /// over all cables.
    test::Cable &add(const QString &model, int machines = 1);
    /// All the cables as a rack file's links, with the default timing.
    QByteArray links() const { return m_links.join(','); }

    /// Does `work` on the far thread, and waits for it.
    void run(const std::function<void()> &work);

private:
    QThread m_thread;
    QObject m_context;
    std::vector<std::unique_ptr<test::Cable>> m_cables;
    QByteArrayList m_links;
    int m_devices = 0;
};

bool isRead(const Rack &rack);
/// Recalls a preset that covers every output and relay, and returns the milliseconds it took.
/// Each `round` differs from the one before in all of them.
double recallEverything(Rack &rack, int round);

} // namespace rackpanel::bench
