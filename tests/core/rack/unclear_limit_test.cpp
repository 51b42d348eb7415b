#include "core/config/rack_file.h"
#include "tests/support/networked_rack.h"
#include "tests/support/suite.h"

namespace rackpanel::test {

/// A version 1 file opens whatever its `limits` hold, so a mistake there cannot be an error.
class UnclearLimitTest : public QObject
{
    Q_OBJECT

private slots:
    void itsRelayDoesNotGoOn_data()
    {
        QTest::addColumn<QByteArray>("keys");
        for (const char *keys :
             {R"("limits": {"4": "half a minute"})", R"("limit": {"4": 30})",
              R"("limits": {"Relay 4": "30s"})", R"("limits": ["4: 30s"])",
              R"("limits": "relay 5: 10 A; relay 4 at most 2 min")", R"("limits": {"Winch": 30})",
              R"("limits": [{"relay": 4, "time": 30}])", R"("limits": [{"4": 30}])"})
            QTest::newRow(keys) << QByteArray(keys);
    }

    void itsRelayDoesNotGoOn()
    {
        QFETCH(const QByteArray, keys);
        NetworkedRack rig;
        rig.files.write(
            "rack.json",
            rig.files.read("rack.json")
                .replace(R"("id": "b",)", R"("id": "b", "relays": {"4": "Winch"}, )" + keys + ','));
        rig.start();
        VERIFY_HAS(rig.rack->config().warnings.join(' '), "the limit of relay 4 cannot be read");
        for (const Action &action :
             {Action(SwitchRelay{true}), Action(ToggleRelay{}), Action(StartTimer{5s})}) {
            const quint64 asked = rig.ask({{"b", 4, action}, {"b", 5, SwitchRelay{true}}});
            rig.settle();
            VERIFY_HAS(rig.reports[asked].items[0].outcome.text,
                       "limit in the rack file cannot be read");
        }
        QCOMPARE(rig.outcome(), "b 5=on");

        // If it is on, it can still be switched off.
        rig.press("b", 4);
        rig.runFor(1s);
        rig.ask({{"b", 4, SwitchRelay{false}}});
        QCOMPARE(rig.outcome(), "b 5=on, b 4=off");

        // A save that needs a later version must not turn the limit into a note.
        RackConfig config = rig.rack->config();
        config.device("c")->limits[1] = 5s;
        QVERIFY(!parseRack(toBytes(config), "r"));
    }
};

RACKPANEL_SUITE(UnclearLimitTest)

} // namespace rackpanel::test

#include "unclear_limit_test.moc"
