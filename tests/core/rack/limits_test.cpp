#include "core/rack/records/history.h"
#include "tests/support/networked_rack.h"
#include "tests/support/suite.h"

namespace rackpanel::test {

/// How long a relay really stays on, under limits and pulses.
class LimitsTest : public QObject
{
    Q_OBJECT

    struct Rig : NetworkedRack
    {
        Rig()
        {
            start();
            QObject::connect(&card("a"), &SimulatedCard::changed, [this] {
                const bool isOn = card("a").relaysOn().contains(1);
                if (isOn && !wentOn)
                    wentOn = world.now();
                else if (!isOn && wentOn)
                    spells << world.now() - *std::exchange(wentOn, std::nullopt);
            });
        }

        void setLimit(std::chrono::milliseconds limit) const
        {
            VERIFY_OK(editDevice(rack->document(), "a",
                                 [limit](DeviceConfig &a) { a.limits[1] = limit; }));
        }

        std::optional<Duration> wentOn;
        /// Each time that relay 1 of "a" was on, for how long.
        QList<Duration> spells;
    };

private slots:
    void aLimitCountsFromWhenTheRelayWentOn_data()
    {
        QTest::addColumn<int>("limitMs");
        QTest::addColumn<Change>("change");
        QTest::addColumn<bool>("hasHolder");
        for (const bool held : {true, false}) {
            QTest::addRow("on, %d", held) << 4000 << Change{"a", 1, SwitchRelay{true}} << held;
            QTest::addRow("timer, %d", held) << 4000 << Change{"a", 1, StartTimer{2s}} << held;
        }
        QTest::addRow("fraction") << 2500 << Change{"a", 1, SwitchRelay{true}} << true;
    }

    void aLimitCountsFromWhenTheRelayWentOn()
    {
        QFETCH(const int, limitMs);
        QFETCH(const Change, change);
        QFETCH(const bool, hasHolder);
        Rig rig;
        rig.setLimit(1ms * limitMs);
        for (int repeat = 0; repeat < 15; ++repeat) {
            if (!hasHolder)
                rig.start(false);
            rig.ask({change});
            rig.runFor(700ms);
        }
        rig.runFor(10s);
        QVERIFY(rig.spells.size() >= 2);
        for (const Duration spell : std::as_const(rig.spells))
            QVERIFY2(spell < 1ms * limitMs + 150ms, qPrintable(QString::number(spell / 1ms)));
    }

    void aLimitBindsTheCardsOwnButton()
    {
        Rig rig;
        rig.setLimit(4s);
        rig.press("a", 1);
        rig.runFor(30s);
        QCOMPARE(rig.spells.size(), 1);
        QVERIFY(rig.spells[0] >= 4s && rig.spells[0] < 4200ms);
        QCOMPARE(rig.commands, {"a 1=off"});
        QCOMPARE(rig.alerts(), QStringList());
    }

    void aButtonThatIsLetGoInTimeGetsNoCommand()
    {
        Rig rig;
        rig.setLimit(4s);
        rig.press("a", 1);
        rig.runFor(3900ms);
        rig.press("a", 1);
        QCOMPARE(rig.outcome(), "");
        QCOMPARE(rig.spells.size(), 1);
    }

    void aLimitIsKeptAfterAStallAndALockRaisesAnAlert()
    {
        Rig rig;
        rig.setLimit(4s);
        rig.press("a", 1);
        rig.runFor(1s);
        rig.freeze(20s);
        QCOMPARE(rig.outcome(), "a 1=off");
        VERIFY_OK(setLocked(*rig.rack, "a", {1}, true));
        rig.press("a", 1);
        rig.runFor(30s);
        VERIFY_HAS(rig.alerts().join('\n'), "a relay 1 is still on.");
    }

    void anOnUsesWhatIsLeftOfIt()
    {
        Rig rig;
        rig.setLimit(10s);
        rig.ask({{"a", 1, StartTimer{3s}}});
        rig.runFor(1500ms);
        const quint64 on = rig.ask({{"a", 1, SwitchRelay{true}}});
        rig.runFor(20s);
        QVERIFY(rig.spells.at(0) > 9s && rig.spells.at(0) <= 10s);
        QVERIFY(rig.reports[on].isComplete());
        VERIFY_HAS(rig.reports[on].items[0].outcome.text, "counts from when it went on");
    }

    void aNewLimitBindsARelayThatIsOn()
    {
        for (const Action &before : {Action(SwitchRelay{true}), Action(StartTimer{1h})}) {
            Rig rig;
            rig.ask({{"a", 1, before}});
            rig.runFor(10s);
            rig.setLimit(3s);
            rig.runFor(1s);
            rig.ask({{"a", 1, SwitchRelay{true}}});
            rig.runFor(10s);
            QVERIFY(rig.spells.value(0) > 12900ms && rig.spells.value(0) < 13200ms);
        }
    }

    void aNewLimitSwitchesNothingOnAndLengthensNothing()
    {
        Rig rig;
        rig.ask({{"a", 1, StartTimer{2s}}});
        rig.settle();
        rig.setLimit(20s);
        rig.runFor(5s);
        rig.ask({{"a", 1, SwitchRelay{true}}});
        rig.settle();
        rig.card("a").cutPower();
        rig.setLimit(5s);
        QCOMPARE(rig.outcome(), "a 1=on, a 1=on");
        QVERIFY(rig.spells.at(0) < 2100ms);
    }

    void aPulseSurvivesALostPacket()
    {
        for (const char lost : {'\x41', '\x12'}) {
            Rig rig;
            VERIFY_OK(edit(rig.rack->document(), [](RackConfig &rack) {
                rack.links[0].settings.timeout = 600ms;
                return Result<>();
            }));
            rig.path("a").loses = [lost, isFirst = true](const QByteArray &frame) mutable {
                return frame.at(1) == lost && std::exchange(isFirst, false);
            };
            const quint64 pulse = rig.ask({{"a", 1, StartTimer{300ms}}});
            QCOMPARE(rig.outcome(), "a 1=on, a 1=off");
            QVERIFY(rig.reports[pulse].isComplete());
            QVERIFY(rig.spells.at(0) < (lost == '\x41' ? 330ms : 650ms));
        }
    }

    void aPulsesOffSparesALaterTimer()
    {
        for (Duration after = 100ms; after < 600ms; after += 10ms) {
            Rig rig;
            rig.ask({{"a", 1, StartTimer{500ms}}});
            rig.runFor(after);
            const quint64 timer = rig.ask({{"a", 1, StartTimer{5s}}});
            rig.runFor(4s);
            QVERIFY2(rig.card("a").relaysOn().contains(1),
                     qPrintable(QString::number(after / 1ms)));
            QVERIFY(rig.reports[timer].isComplete());
        }
    }

    void undoTakesBackTheLatestAndDoesNotWait()
    {
        // Relay 1 pulses. Relay 2 waits for an interlock's pause.
        for (const Change &slow :
             {Change{"a", 1, StartTimer{4500ms}}, Change{"a", 2, SwitchRelay{true}}}) {
            Rig rig;
            VERIFY_OK(editDevice(rig.rack->document(), "a", [](DeviceConfig &a) {
                a.interlocks = {{{2, 3}, 9s}};
            }));
            rig.ask(
                {.changes = {{"v", 1, Route{5}}, slow}, .kind = Request::Kind::Bulk, .title = "P"});
            rig.runFor(500ms);
            rig.ask({{"v", 2, Route{6}}});
            rig.runFor(500ms);
            rig.rack->history().undoOrRedo({}, this, [](const UndoResult &) {});
            rig.runFor(400ms);
            rig.runFor(400ms);
            QCOMPARE(rig.commands.last(), "v 2=2");
            rig.runFor(30s);
            QCOMPARE(rig.switcher("v").route(1), 5);
            QCOMPARE(rig.rack->history().next(UndoRequest::Direction::Undo).title, "P");
        }
    }

    void undoOfThePresetItselfDoesNotWaitForItsPulse()
    {
        Rig rig;
        rig.ask({.changes = {{"v", 1, Route{5}}, {"a", 1, StartTimer{4500ms}}}, .title = "P"});
        rig.runFor(500ms);
        rig.rack->history().undoOrRedo({}, this, [](const UndoResult &) {});
        rig.runFor(400ms);
        rig.runFor(400ms);
        QCOMPARE(rig.switcher("v").route(1), 1);
    }
};

RACKPANEL_SUITE(LimitsTest)

} // namespace rackpanel::test

#include "limits_test.moc"
