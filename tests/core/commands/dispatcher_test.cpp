#include "core/commands/dispatcher.h"
#include "tests/support/networked_rack.h"
#include "tests/support/suite.h"

#include <QSignalSpy>

namespace rackpanel::test {

class DispatcherTest : public QObject
{
    Q_OBJECT

    /// Whether it was taken.
    static bool submit(const NetworkedRack &rig, Origin::Kind kind, const Change &change)
    {
        return rig.dispatcher->submit({.changes = {change}, .origin = {kind}}, nullptr, {}) != 0;
    }

private slots:
    void onlySoManyCommandsWaitForOneDevice()
    {
        using enum Origin::Kind;
        NetworkedRack rig;
        rig.start();
        const QSignalSpy flooded(rig.dispatcher.get(), &Dispatcher::flooded);
        for (int count = 0; count < FloodGuard::maxWaitingPerDevice; ++count)
            QVERIFY(submit(rig, Mqtt, {"a", 1, ToggleRelay{}}));

        QVERIFY(!submit(rig, Mqtt, {"a", 2, SwitchRelay{true}}));
        QVERIFY(submit(rig, Mqtt, {"a", 3, SwitchRelay{false}}));
        QVERIFY(submit(rig, Mqtt, {"b", 2, SwitchRelay{true}}));
        QVERIFY(submit(rig, Window, {"a", 4, SwitchRelay{true}}));
        rig.runFor(10s);
        QCOMPARE(flooded.size(), 1);
        QCOMPARE(flooded.first().first().toInt(), 1);
        QVERIFY(!rig.card("a").relaysOn().contains(2));
        QVERIFY(submit(rig, Mqtt, {"a", 2, SwitchRelay{true}}));
    }

    void aCommandFromBeforeAStallIsStale()
    {
        NetworkedRack rig;
        rig.start();
        const Origin origin{.askedAt = rig.clock.now()};
        QString reason = "not admitted";
        const auto note = [&reason](const Origin &, const QString &stale) { reason = stale; };
        rig.dispatcher->admit({origin}, this, note);
        rig.runFor(500ms);
        QCOMPARE(reason, "");

        rig.freeze(10s);
        rig.dispatcher->admit({origin}, this, note);
        rig.runFor(500ms);
        VERIFY_HAS(reason, "stood still");
    }
};

RACKPANEL_SUITE(DispatcherTest)

} // namespace rackpanel::test

#include "dispatcher_test.moc"
