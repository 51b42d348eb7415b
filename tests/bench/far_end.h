#pragma once

#include "core/rack/rack.h"
#include "tests/bench/measure.h"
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

/// When the machines last sent something, by the clock of nowMs().
inline double answeredMs(const test::Cable &cable)
{
    return std::chrono::duration<double, std::milli>(cable.lastAnswer().time_since_epoch()).count();
}

bool isRead(const Rack &rack);
/// The recall of a preset that covers every output and relay. Each `round` differs from the one
/// before in all of them.
Request everything(const RackConfig &rack, int round);

/// Returns the milliseconds that it took. `rack` is a Rack or a Seat.
double recallEverything(auto &rack, int round)
{
    const Request request = everything(rack.config(), round);
    const double start = nowMs();
    double end = 0;
    rack.submit(request, &rack, [&end](const Report &done) {
        end = nowMs();
        if (done.count(Outcome::Kind::Confirmed) != done.items.size())
            qFatal("A recall was not confirmed");
    });
    runUntil([&end] { return end > 0; });
    return end - start;
}

} // namespace rackpanel::bench
