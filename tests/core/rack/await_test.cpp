#include "core/presets/preset_file.h"
#include "tests/support/networked_rack.h"
#include "tests/support/suite.h"

namespace rackpanel::test {

class AwaitTest : public QObject
{
    Q_OBJECT

    static QByteArray powerUp(const QByteArray &step)
    {
        return R"({"format": "rackpanel-preset", "version": 2, "name": "Up", "steps": [
            {"devices": {"a": {"relays": {"1": "on"}}}},)"
               + step + R"(,
            {"devices": {"v": {"routes": {"1": 3}}}}]})";
    }

    /// The switcher "v" has no mains yet.
    struct Rig : NetworkedRack
    {
        explicit Rig(const QByteArray &step, bool live = true)
        {
            files.write("presets/up.json", powerUp(step));
            switcher("v").setPlugged(false);
            start(live);
        }
    };

private slots:
    void itEndsWhenTheDeviceAnswers()
    {
        for (const bool live : {true, false}) {
            Rig rig(R"({"await": "V"})", live);
            const quint64 up = rig.recall("Up");
            rig.runFor(50s);
            QCOMPARE(rig.commands, QStringList{"a 1=on"});
            rig.switcher("v").setPlugged(true);
            rig.runFor(1s);
            QCOMPARE(rig.commands.last(), "v 1=3");
            QVERIFY(rig.reports[up].isComplete());
        }
    }

    void itFailsAfterItsTimeAndNothingFollowsLater()
    {
        Rig rig(R"({"await": "v", "within": "10s"})");
        const quint64 up = rig.recall("Up");
        rig.runFor(9900ms);
        QVERIFY(!rig.reports.contains(up));
        rig.runFor(300ms);
        VERIFY_HAS(rig.reports[up].cutShort, "v did not answer within 10s");
        QCOMPARE(rig.alerts().size(), 1);
        rig.switcher("v").setPlugged(true);
        QCOMPARE(rig.outcome(), "a 1=on");
    }

    void anOptionalOneIsReportedAndPassedOver()
    {
        Rig rig(
            R"({"await": "v", "within": 5, "optional": true}, {"devices": {"a": {"relays": {"2": "on"}}}})");
        rig.recall("Up");
        QCOMPARE(rig.outcome(), "a 1=on, a 2=on");
        VERIFY_HAS(rig.alerts().first(), "did not answer within 5s");
    }

    void whatTheDeviceSaidEarlierDoesNotCount()
    {
        Rig rig(R"({"await": "w", "within": 5})");
        QVERIFY(rig.rack->device("w")->isOnline());
        rig.switcher("w").setPlugged(false);
        const quint64 up = rig.recall("Up");
        rig.runFor(6s);
        VERIFY_HAS(rig.reports[up].cutShort, "w did not answer");
    }

    void aStopOrAStallEndsIt()
    {
        for (const bool stalls : {true, false}) {
            Rig rig(R"({"await": "v"})");
            const quint64 up = rig.recall("Up");
            rig.runFor(2s);
            stalls ? rig.freeze(10s) : rig.rack->sequencer().stop(up, "test");
            rig.switcher("v").setPlugged(true);
            QCOMPARE(rig.outcome(), "a 1=on");
            QVERIFY(!rig.reports[up].isComplete());
        }
    }

    void anUnknownDeviceRefusesTheWholeSequence()
    {
        const Rig rig(R"({"await": "hdmi"})");
        VERIFY_HAS(rig.recallOf("Up").error().text, "line 2");
    }

    void itSurvivesASave()
    {
        const QByteArray saved =
            toBytes(*parsePreset(powerUp(R"({"await": "v", "within": "1.5 min"})"), {}));
        QCOMPARE(parsePreset(saved, {})->steps[1].within, 90s);
    }
};

RACKPANEL_SUITE(AwaitTest)

} // namespace rackpanel::test

#include "await_test.moc"
