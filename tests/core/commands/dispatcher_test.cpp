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

    void aRequestIsReturnedFirstAndFinishesLater_data()
    {
        QTest::addColumn<Request>("request");
        QTest::addColumn<bool>("isComplete");
        const Sequence waiting{.name = "Wait", .steps = {{.wait = 1h}}};
        QTest::newRow("empty") << Request{} << true;
        QTest::newRow("refused") << Request{.changes = {{"gone", 1, Route{1}}}} << false;
        QTest::newRow("a refused sequence") << Request{.sequence = Sequence{}} << false;
        QTest::newRow("a sequence that starts") << Request{.sequence = waiting} << true;
    }

    void aRequestIsReturnedFirstAndFinishesLater()
    {
        QFETCH(const Request, request);
        QList<Report> reports;
        NetworkedRack rig;
        rig.start();
        const quint64 operation = rig.dispatcher->submit(
            request, this, [&reports](const Report &report) { reports << report; },
            Rack::Await::Start);
        QCOMPARE(reports.size(), 0);

        rig.runFor(100ms);
        rig.stop();
        QCOMPARE(reports.size(), 1);
        QCOMPARE(reports.first().operation, operation);
        QTEST(reports.first().isComplete(), "isComplete");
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
