#include "core/rack/records/history.h"
#include "tests/support/networked_rack.h"
#include "tests/support/suite.h"

namespace rackpanel::test {

/// What happens between a request and its frame.
class SendGuardTest : public QObject
{
    Q_OBJECT

    using Kind = Outcome::Kind;
    static constexpr SwitchRelay on{true};
    static constexpr SwitchRelay off{false};

    struct Live : NetworkedRack
    {
        explicit Live(int pollMs = 2000) : NetworkedRack(pollMs) { start(); }

        void lock(const QString &id, ChannelSet numbers) const
        {
            VERIFY_OK(setLocked(*rack, id, numbers, true));
        }
        /// Leaves `changes` waiting for an off on card "a", which has just fallen silent.
        quint64 askBehindSilence(const QList<Change> &changes)
        {
            card("a").setPlugged(false);
            const quint64 operation = ask(QList<Change>{{"a", 1, off}} + changes);
            runFor(100ms);
            return operation;
        }
        Outcome outcome(quint64 operation, qsizetype item) const
        {
            return reports.value(operation).items.at(item).outcome;
        }
        QString log() const
        {
            QString text;
            for (const Activity &entry : rack->activity().entries())
                text += entry.text + '\n';
            return text;
        }
    };

    static void addWaysToSwitchOn()
    {
        QTest::addColumn<Action>("action");
        QTest::newRow("on") << Action(on);
        QTest::newRow("toggle") << Action(ToggleRelay{});
        QTest::newRow("timer") << Action(StartTimer{60s});
    }

private slots:
    void theLimitOnWaitingIsTheSameForEveryNetworkSender_data()
    {
        QTest::addColumn<Origin::Kind>("kind");
        QTest::newRow("HTTP") << Origin::Kind::Http;
        QTest::newRow("MQTT") << Origin::Kind::Mqtt;
        QTest::newRow("Videohub") << Origin::Kind::Videohub;
    }

    void theLimitOnWaitingIsTheSameForEveryNetworkSender()
    {
        QFETCH(const Origin::Kind, kind);
        Live live;
        const auto reasonAfter = [&](Duration wait, const Change &change) {
            return live.rack->timeliness().overdueReason({.origin = {kind}}, change,
                                                         live.clock.now() - wait);
        };
        QCOMPARE(reasonAfter(3s, {"v", 1, Route{5}}), "");
        QCOMPARE(reasonAfter(3001ms, {"v", 1, Route{5}}), "It had waited too long for its turn.");
        QCOMPARE(reasonAfter(1min, {"v", 1, Route{offInput}}), "");
        QCOMPARE(reasonAfter(1min, {"a", 1, off}), "");
    }

    void aNetworkRequestDoesNotWaitLongBehindOthers()
    {
        Live live;
        for (int count = 0; count < 100; ++count)
            live.ask({{"a", 8, off}});
        const quint64 late = live.ask({.changes = {{"a", 1, on}}, .origin = {Origin::Kind::Http}});
        const quint64 patient = live.ask({{"a", 2, on}});
        const quint64 lateOff =
            live.ask({.changes = {{"a", 3, off}}, .origin = {Origin::Kind::Http}});
        live.settle();
        QCOMPARE(live.outcome(late, 0).text, "It had waited too long for its turn.");
        QVERIFY(live.outcome(patient, 0).confirmed() && live.outcome(lateOff, 0).confirmed());
        QCOMPARE(live.commands, {"a 2=on"});

        // Its own pause is no such wait.
        VERIFY_OK(editDevice(live.rack->document(), "a", [](DeviceConfig &card) {
            card.interlocks = {{.relays = {1, 2}, .pause = 10s}};
        }));
        const quint64 paused =
            live.ask({.changes = {{"a", 1, on}}, .origin = {Origin::Kind::Http}});
        live.settle();
        QCOMPARE(live.outcome(paused, 0).text, "");
        QCOMPARE(toText(live.card("a").relaysOn()), "1");
    }

    void aHundredClicksEndInTheLast()
    {
        Live rig;
        for (int click = 0; click < 100; ++click)
            rig.ask({{"v", 2, Route{1 + click % 8}}});
        QCOMPARE(rig.rack->device("v")->reading(2).pending, 4);
        rig.settle();
        QCOMPARE(rig.commands, QStringList({"v 2=1", "v 2=4"}));
        QCOMPARE(rig.outcome(50, 0).kind, Kind::Superseded);
        QCOMPARE(rig.rack->device("v")->reading(2), (Reading{.confirmed = 4, .lastKnown = 4}));
    }

    void aLockedOffHoldsBackTheOns_data()
    {
        QTest::addColumn<bool>("live");
        QTest::addColumn<bool>("isOn");
        QTest::newRow("on") << true << true;
        QTest::newRow("on, not yet read") << false << true;
        QTest::newRow("off already") << true << false;
        QTest::newRow("off already, not yet read") << false << false;
    }

    void aLockedOffHoldsBackTheOns()
    {
        QFETCH(const bool, live);
        QFETCH(const bool, isOn);
        Live rig;
        if (isOn)
            rig.press("a", 1);
        rig.lock("a", {1});
        rig.start(live);
        const quint64 recall = rig.ask({{"a", 1, off}, {"a", 2, on}, {"b", 2, on}});
        rig.settle();
        QCOMPARE(toText(rig.card("a").relaysOn()), isOn ? "1" : "2");
        QCOMPARE(toText(rig.card("b").relaysOn()), "2");
        QCOMPARE(rig.outcome(recall, 0).kind, Kind::Locked);
        QCOMPARE(rig.outcome(recall, 1).text.contains("relay 1 had to be off"), isOn);
    }

    void anOffThatIsUndoneMeanwhileHoldsBackTheOns()
    {
        Live rig;
        rig.askBehindSilence({{"b", 1, off}, {"b", 2, on}});
        rig.press("b", 1);
        rig.settle();
        QCOMPARE(toText(rig.card("b").relaysOn()), "1");
    }

    void aTimerNeedsTheDelayThatItWasToRunFor()
    {
        Live rig;
        rig.path("a").loses = [](const QByteArray &frame) { return frame.at(1) == 0x42; };
        const quint64 recall =
            rig.ask({{"a", 1, StartTimer{}}, {"a", 2, StartTimer{}}, {"a", 1, StoreDelay{3s}}});
        rig.settle();
        QCOMPARE(rig.commands, QStringList{"a 2=on"});
        VERIFY_HAS(rig.outcome(recall, 0).text, "delay was not stored");
        QCOMPARE(rig.outcome(recall, 1).kind, Kind::Confirmed);
    }

    void anOffOvertakesAndCancels_data() { addWaysToSwitchOn(); }

    void anOffOvertakesAndCancels()
    {
        QFETCH(const Action, action);
        Live rig;
        rig.press("b", 5);
        const quint64 recall = rig.askBehindSilence({{"b", 1, action}, {"b", 2, action}});
        const quint64 offs = rig.ask({{"b", 1, off}, {"b", 5, off}});
        rig.runFor(50ms);
        QCOMPARE(rig.reports[offs].count(Kind::Confirmed), 2);
        QVERIFY(rig.rack->isBusy());
        QCOMPARE(rig.rack->device("b")->reading(1), (Reading{.confirmed = 0, .lastKnown = 0}));
        rig.settle();
        QCOMPARE(rig.commands, QStringList({"b 5=off", "b 2=on"}));
        QCOMPARE(rig.outcome(recall, 1).kind, Kind::Superseded);
        QCOMPARE(rig.outcome(recall, 2).kind, Kind::Confirmed);
    }

    void aScriptHearsThatItsOnWasCancelled()
    {
        Live rig;
        rig.ask({{"b", 8, StoreDelay{9s}}});
        const quint64 call =
            rig.ask({.changes = {{"b", 1, on}}, .origin = {Origin::Kind::CommandLine}});
        rig.ask({{"b", 0, FactoryReset{}}});
        rig.settle();
        QVERIFY(rig.commands.isEmpty());
        QCOMPARE(rig.outcome(call, 0).kind, Kind::Aborted);
        VERIFY_HAS(rig.outcome(call, 0).text, "later off");
    }

    void anOnAfterAnOffStaysAfterIt()
    {
        Live rig;
        for (const SwitchRelay relay : {on, off, on})
            rig.ask({{"b", 1, relay}});
        rig.settle();
        QCOMPARE(rig.commands, QStringList({"b 1=on", "b 1=off", "b 1=on"}));
    }

    void aLockBindsWhatWaits_data() { addWaysToSwitchOn(); }

    void aLockBindsWhatWaits()
    {
        QFETCH(const Action, action);
        Live rig;
        const quint64 recall = rig.askBehindSilence({{"b", 1, action}, {"b", 2, action}});
        rig.lock("b", {1});
        rig.settle();
        QCOMPARE(rig.commands, QStringList{"b 2=on"});
        QCOMPARE(rig.outcome(recall, 1).kind, Kind::Locked);
    }

    void aLockBindsARepeat()
    {
        Live rig;
        rig.path("v").loses = [](const QByteArray &frame) { return byteAt(frame, 1) == 0x89; };
        const quint64 all = rig.ask(changesFor("v", ChannelSet::upTo(8), Route{5}));
        rig.runFor(10ms);
        rig.lock("v", {1, 2, 3, 4, 5, 6});
        rig.settle();
        QCOMPARE(rig.commands, QStringList({"v 7=5", "v 8=5"}));
        VERIFY_HAS(rig.outcome(all, 0).text, "may have acted");
        QCOMPARE(rig.reports[all].count(Kind::Confirmed), 2);
    }

    void aLockBindsAWaitingReset()
    {
        Live rig;
        rig.press("b", 1);
        const quint64 reset = rig.ask({{"b", 0, FactoryReset{}}});
        rig.lock("b", {1});
        rig.settle();
        QCOMPARE(rig.outcome(reset, 0).kind, Kind::Locked);
        QCOMPARE(toText(rig.card("b").relaysOn()), "1");
    }

    void whatWaitsIsNeverSentByAnEnd_data()
    {
        QTest::addColumn<QString>("end");
        for (const char *end : {"closed", "winding down", "caller gone", "cards removed"})
            QTest::newRow(end) << end;
    }

    void whatWaitsIsNeverSentByAnEnd()
    {
        QFETCH(const QString, end);
        Live rig;
        const quint64 recall = rig.askBehindSilence({{"b", 1, on}, {"c", 1, on}});
        if (end == "closed")
            rig.stop();
        else if (end == "winding down")
            rig.rack->setClosing(true);
        else if (end == "caller gone")
            rig.rack->withdraw(recall);
        else
            VERIFY_OK(edit(rig.rack->document(), [](RackConfig &config) {
                config.links.remove(0, 3);
                return Result<>();
            }));
        rig.runFor(10s);
        QVERIFY(rig.commands.isEmpty());
        QCOMPARE(rig.reports[recall].failed().size(), 3);
    }

    void aStallDropsWhatWasAskedBeforeAndDuring_data()
    {
        QTest::addColumn<int>("ms");
        QTest::addColumn<int>("switchings");
        QTest::newRow("a hiccup") << 2500 << 3;
        QTest::newRow("a stall") << 3100 << 0;
    }

    void aStallDropsWhatWasAskedBeforeAndDuring()
    {
        QFETCH(const int, ms);
        QFETCH(const int, switchings);
        Live rig;
        rig.ask({{"b", 2, ToggleRelay{}}});
        rig.freeze(1ms * ms, [&rig] { rig.press("a", 8); });
        // A click that waited in the window system's queue.
        rig.ask({{"v", 1, Route{5}}});
        rig.runFor(1s);
        QCOMPARE(rig.commands.size(), switchings);
        QCOMPARE(rig.log().count("failed. The program stood still for 3s"), 3 - switchings);
        QCOMPARE(rig.rack->device("a")->reading(8).confirmed, 1);

        rig.ask({{"v", 1, Route{6}}});
        rig.settle();
        QCOMPARE(rig.commands.last(), "v 1=6");
    }

    void aStallDropsAnUndo()
    {
        Live rig;
        History &history = rig.rack->history();
        rig.ask({{"v", 1, Route{5}}});
        rig.settle();
        history.undoOrRedo({}, this, [](const UndoResult &) {});
        rig.freeze(10s);
        rig.runFor(1s);
        rig.settle();
        QCOMPARE(rig.commands, QStringList{"v 1=5"});
        QVERIFY(!history.next(History::Direction::Undo).title.isEmpty());
    }

    void pressesOfTheNightAreLeftInTheOldConnection()
    {
        Live rig(0);
        rig.path("a").setHung(true);
        rig.press("a", 8);
        rig.runFor(10ms);
        rig.world.sleep(8h);
        rig.runFor(2s);
        rig.path("a").setHung(false);
        rig.runFor(2s);
        QVERIFY(rig.commands.isEmpty());
        QCOMPARE(rig.rack->device("a")->reading(8).confirmed, 1);
    }

    void aFailedCommandLeavesNothingInTheNetwork_data()
    {
        QTest::addColumn<bool>("closes");
        QTest::newRow("timed out on a chain that is seldom polled") << false;
        QTest::newRow("closed half way") << true;
    }

    void aFailedCommandLeavesNothingInTheNetwork()
    {
        QFETCH(const bool, closes);
        Live rig(30'000);
        for (const char *id : {"a", "v"})
            rig.path(id).setHung(true);
        const quint64 call = rig.ask({{"v", 1, Route{5}}, {"a", 1, on}});
        if (closes)
            rig.stop();
        else
            rig.settle();
        QCOMPARE(rig.reports[call].failed().size(), 2);
        for (const char *id : {"a", "v"})
            rig.path(id).setHung(false);
        rig.runFor(10s);
        QCOMPARE(rig.commands, QStringList());
    }

    void anIdleHangUpIsNoOutage()
    {
        Live rig(0);
        const QString before = rig.log();
        rig.path("a").hangUp();
        rig.runFor(1ms);
        const quint64 call = rig.ask({{"a", 1, on}});
        rig.runFor(200ms);
        QCOMPARE(rig.reports[call].count(Kind::Confirmed), 1);
        QCOMPARE(rig.log(), before + "a, relay 1: on\n");

        // What happens between two connections is read, and an old press recalls nothing.
        rig.path("a").hangUp();
        rig.path("a").oldBytes = QByteArray::fromHex("04 50 80 80 00 AC 0F");
        rig.press("a", 3);
        rig.runFor(1s);
        QCOMPARE(rig.rack->device("a")->reading(3).confirmed, 1);
        QCOMPARE(rig.commands, QStringList{"a 1=on"});
        QVERIFY(!rig.log().contains("offline"));
    }

    void aCommandThatHasGoneOutIsNotRepeatedOnANewConnection()
    {
        Live rig(0);
        const quint64 call = rig.ask({{"a", 1, on}});
        rig.path("a").hangUp();
        rig.runFor(2s);
        QCOMPARE(rig.outcome(call, 0).kind, Kind::Aborted);
        QCOMPARE(rig.commands, QStringList{"a 1=on"});
        QCOMPARE(rig.rack->device("a")->reading(1).confirmed, 1);
    }
};

RACKPANEL_SUITE(SendGuardTest)

} // namespace rackpanel::test

#include "send_guard_test.moc"
