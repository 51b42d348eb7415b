#include "core/model/comparison.h"
#include "core/rack/state_capture.h"
#include "tests/support/simulated_rack.h"
#include "tests/support/suite.h"

namespace rackpanel::test {

class RecallTest : public QObject
{
    Q_OBJECT

    using enum Outcome::Kind;

private slots:
    void sendsWhatDiffersFirstAndReassertsTheRest()
    {
        SimulatedRack rig;
        // Unannounced, so the rack still believes that output 1 shows input 1.
        rig.switcher().press(7, 1);
        QList<qsizetype> progress;
        connect(rig.rack.get(), &Rack::progress,
                [&](quint64, qsizetype ended) { progress << ended; });
        const Report report = rig.recall(R"("hall": {"routes": {"1": 1, "2": 5}},
                                            "foyer": {"routes": {"1": 1, "3": "off"}})");
        QCOMPARE(report.count(Confirmed), 4);
        QCOMPARE(rig.commands.join(", "), "hall 2=5, foyer 3=0, hall 1=1, foyer 1=1");
        QCOMPARE(progress, QList<qsizetype>({0, 1, 2, 3}));
    }

    void noOutputPassesThroughAThirdInput()
    {
        SimulatedRack rig;
        rig.submit(changesFor("hall", ChannelSet::upTo(7), Route{8})
                   + changesFor("hall", {8}, Route{1}));
        QCOMPARE(rig.commands.filter("hall 8="), {"hall 8=1"});
        const qint64 sent = rig.rack->device("hall")->line().health().sent;
        rig.submit(changesFor("hall", ChannelSet::upTo(8), Route{2}));
        QCOMPARE(rig.rack->device("hall")->line().health().sent, sent + 1);
        QCOMPARE(rig.switcher().route(8), 2);
    }

    void oneBadEntryStopsAll_data()
    {
        QTest::addColumn<QByteArray>("entry");
        QTest::addColumn<QString>("cause");
        for (const auto &[entry, cause] : QList<std::pair<QByteArray, QString>>{
                 {R"("foyer": {"routes": {"7": 1}})", "foyer has no output 7"},
                 {R"("foyer": {"routes": {"1": 7}})", "foyer has no input 7"},
                 {R"("foyer": {"relays": {"1": "on"}})", "has no relays"},
                 {R"("power": {"routes": {"1": 1}})", "has no routes"},
                 {R"("attic": {"routes": {"1": 1}})", "no device \"attic\""},
                 {R"("foyer": {"rotues": {"1": 1}})", "Did you mean \"routes\""}})
            QTest::newRow(entry) << entry << cause;
    }

    void oneBadEntryStopsAll()
    {
        QFETCH(const QByteArray, entry);
        QFETCH(const QString, cause);
        const SimulatedRack rig;
        const Result<Preset> preset =
            parsePreset(presetText("P", "\"hall\": {\"routes\": {\"1\": 2}},\n" + entry), "p.json");
        const QString error = recallRequest(*preset, rig.rack->config()).error().text;
        VERIFY_HAS(error, "p.json, line 2: ");
        VERIFY_HAS(error, cause);
    }

    void aNoteOnADeviceThatHasGoneStopsNothing()
    {
        SimulatedRack rig;
        rig.recall(R"("attic": {"note": "sold"}, "hall": {"routes": {"1": 2}})");
        QCOMPARE(rig.commands, {"hall 1=2"});
    }

    void anInvalidChangeStopsItsRequest()
    {
        SimulatedRack rig;
        const Report report =
            rig.submit({{"hall", 1, Route{2}}, {"power", 1, StartTimer{0s}}}, Request::Kind::Bulk);
        QCOMPARE(report.count(Invalid), 2);
        QCOMPARE(rig.commands, QStringList());
    }

    void allLinksWorkAtOnce()
    {
        SimulatedRack rig;
        rig.recall(R"("hall": {"routes": {"1": 8, "2": 8, "3": 8, "4": 8}},
                      "power": {"relays": {"1": "on"}})");
        QVERIFY(rig.commands.indexOf("power 1=on") < rig.commands.indexOf("hall 3=8"));
    }

    void anOfflineDeviceStopsNoOther()
    {
        SimulatedRack rig;
        rig.switcher("foyer").setPlugged(false);
        rig.setPlugged("lights", false);
        const Report report = rig.recall(R"("foyer": {"routes": {"1": 2, "2": 3}},
            "hall": {"routes": {"1": 2}}, "lights": {"relays": {"1": "off"}},
            "power": {"relays": {"1": "on"}})");
        QCOMPARE(report.count(Confirmed), 2);
        QCOMPARE(report.failed().size(), 3);
        VERIFY_HAS(report.remarks(rig.rack->config()).join('\n'),
                   "foyer: output 1, output 2 failed. ");

        rig.commands.clear();
        rig.setPlugged("foyer", true);
        rig.setPlugged("lights", true);
        QCOMPARE(rig.commands, QStringList());
        QCOMPARE(rig.submit(report.failed()).count(Confirmed), 3);
        QCOMPARE(rig.commands.join(", "), "foyer 1=2, foyer 2=3");
    }

    void aSecondRecallWins()
    {
        for (Duration lead = 0ms; lead < 40ms; lead += 7ms) {
            SimulatedRack rig;
            rig.recall(R"("lights": {"relays": {"1": "on"}})");
            rig.rack->submit(rig.recallOf(R"("hall": {"routes": {"1": 8, "2": 8, "3": 8}},
                "power": {"relays": {"1": "on", "2": "off", "3": {"timer": 60}}},
                "lights": {"relays": {"1": "off"}})"));
            rig.clock.advance(lead);
            const Request second = rig.recallOf(R"("hall": {"routes": {"1": 1, "2": 4, "3": 3}},
                "power": {"relays": {"1": "off", "2": "on", "3": "off"}},
                "lights": {"relays": {"1": "on"}})");
            QCOMPARE(rig.submit(second).count(Confirmed), 7);
            rig.runFor(1s);
            QVERIFY(!rig.rack->isBusy());
            QCOMPARE(differences(second.changes, captureState(*rig.rack)).size(), 0);
            QCOMPARE(rig.switcher().route(1), 1);
            QCOMPARE(toText(rig.card().relaysOn()), "2");
            QCOMPARE(toText(rig.card("lights").relaysOn()), "1");
        }
    }

    void relaysGoOffBeforeOthersGoOn()
    {
        SimulatedRack rig;
        rig.recall(R"("lights": {"relays": {"4": "on"}}, "power": {"relays": {"2": "on"}})");
        // The stored delay keeps this card busy, so its relay is the last to go off.
        rig.rack->submit({.changes = {{"lights", 1, StoreDelay{9s}}}});
        rig.commands.clear();
        rig.recall(R"("power": {"relays": {"1": "on", "2": "off", "3": {"timer": 9}}},
                      "lights": {"relays": {"4": "off"}})");
        QCOMPARE(rig.commands.join(", "), "power 2=off, lights 4=off, power 1=on, power 3=on");
    }

    void writesEepromOnlyWhereItDiffers()
    {
        SimulatedRack rig;
        const QByteArray settings = R"("power": {"delays": {"1": 5, "2": 30},
            "buttons": {"1": "toggle", "2": "timed", "3": "disabled"},
            "relays": {"2": {"timer": "stored"}}})";
        QCOMPARE(rig.recall(settings).count(Confirmed), 6);
        QCOMPARE(rig.card().eepromWrites(), 2);
        QCOMPARE(rig.card().buttonMode(3), ButtonMode::Disabled);
        rig.runFor(10s);
        QCOMPARE(toText(rig.card().runningTimers()), "2");
        QCOMPARE(rig.recall(settings).count(Confirmed), 6);
        QCOMPARE(rig.card().eepromWrites(), 2);
    }

    void tellsWhatWouldChange()
    {
        SimulatedRack rig;
        VERIFY_OK(setLocked(*rig.rack, "hall", {3}, true));
        rig.setPlugged("foyer", false);
        const Request request = rig.recallOf(R"("hall": {"routes": {"1": 1, "2": 1, "3": 1}},
                                                "foyer": {"routes": {"1": 1}})");
        QStringList lines;
        for (const Difference &each : differences(request.changes, captureState(*rig.rack)))
            lines << toText(each.change, rig.rack->config()) + '|' + each.now + '|'
                         + each.lockReason;
        QCOMPARE(lines.join('\n'), "Hall, output 2: input 1|input 2 (Camera)|\n"
                                   "Hall, output 3: input 1|input 3|Locked by the operator.\n"
                                   "foyer, output 1: input 1|unknown|");
        QVERIFY(holds(request.changes[0], captureState(*rig.rack)));
        rig.switcher().press(4, 1);
        QVERIFY(rig.runUntil([&] { return !holds(request.changes[0], captureState(*rig.rack)); }));
        QCOMPARE(rig.commands, QStringList());
    }

    void aSnapshotLeavesOutTheUnknown()
    {
        SimulatedRack rig;
        rig.setPlugged("foyer", false);
        rig.submit({{"power", 1, SwitchRelay{true}}, {"power", 2, StartTimer{60s}}});
        rig.runFor(200ms);
        const Snapshot snapshot = takeSnapshot(
            {{"hall", {2, 3}}, {"foyer", {1}}, {"power", {1, 2, 3}}, {"lights", {}, true}},
            captureState(*rig.rack));
        QCOMPARE(snapshot.leftOut.size(), 1);
        VERIFY_HAS(snapshot.leftOut.first(), "foyer was left out: its state is not known.");
        QCOMPARE(snapshot.parts.size(), 3);
        QCOMPARE(toChanges(snapshot.parts[0]) + toChanges(snapshot.parts[1]),
                 QList<Change>({{"hall", 2, Route{2}},
                                {"hall", 3, Route{3}},
                                {"power", 1, SwitchRelay{true}},
                                {"power", 2, StartTimer{60s}},
                                {"power", 3, SwitchRelay{false}}}));
        QCOMPARE(toChanges(snapshot.parts[2]).size(), 16);
    }
};

RACKPANEL_SUITE(RecallTest)

} // namespace rackpanel::test

#include "recall_test.moc"
