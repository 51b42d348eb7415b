#include "core/automation/button_actions.h"
#include "core/base/text.h"
#include "core/model/recall.h"
#include "core/rack/records/history.h"
#include "core/room/edits.h"
#include "tests/support/networked_rack.h"
#include "tests/support/remarks.h"
#include "tests/support/suite.h"

#include <QSignalSpy>

namespace rackpanel::test {

class SequenceTest : public QObject
{
    Q_OBJECT

    struct Rig : NetworkedRack
    {
        Rig()
        {
            start();
            addSequence("Up", {"a 1 on", "5s", "b 2 on"});
            addSequence("Down", {"b 2 off", "5s", "a 1 off"});
            addSequence("Scan", {"v 1 2", "1s", "v 1 3", "1s"}, true);
        }

        qsizetype running() const { return rack->sequencer().running().size(); }
    };

private slots:
    void aRouteByHandWinsAndThePowerUpGoesOn()
    {
        NetworkedRack rig;
        rig.addSequence("Up", {"a 1 on", "5s", "v 1 2", "v 2 2", "a 2 on"});
        rig.start();
        const quint64 up = rig.recall("Up");
        rig.runFor(1s);
        rig.ask({{"v", 1, Route{7}}});
        QCOMPARE(rig.outcome(), "a 1=on, v 1=7, v 2=2, a 2=on");
        QVERIFY(rig.reports[up].isComplete());
        QCOMPARE(rig.alerts(), QStringList());
    }

    void theReverseOfAnInterlockedPairIsTheOtherMember()
    {
        NetworkedRack rig;
        rig.addSequence("Down", {"a 1 on", "a 3 on"});
        rig.start();
        VERIFY_OK(editDevice(rig.rack->document(), "a", [](DeviceConfig &a) {
            a.interlocks = {{{3, 4}}};
        }));
        const RackConfig &config = rig.rack->config();
        QCOMPARE(textsOf(reverseOf(rig.recallOf("Down")->sequence.value_or(Sequence()), config),
                         [&config](const PresetStep &step) { return toText(step, config); }),
                 QStringList({"a, relay 4: on", "a, relay 1: off"}));
    }

    void aWaitCountsFromTheConfirmation()
    {
        Rig rig;
        QMap<QString, Duration> at;
        connect(rig.rack.get(), &Rack::moved, this,
                [&](const QString &id) { at[id] = rig.world.now(); });
        const quint64 up = rig.recall("Up");
        QCOMPARE(rig.outcome(), "a 1=on, b 2=on");
        QVERIFY(at["b"] - at["a"] >= 5s && at["b"] - at["a"] < 5100ms);
        QVERIFY(rig.reports[up].isComplete());
        QCOMPARE(rig.running(), 0);
    }

    void allIsCheckedFirst_data()
    {
        QTest::addColumn<QStringList>("steps");
        QTest::addColumn<bool>("repeat");
        QTest::addColumn<QString>("cause");
        const auto row = [](const QStringList &steps, const char *cause, bool repeat = false) {
            QTest::newRow(cause) << steps << repeat << cause;
        };
        row({"a 1 on", "v 1 9"}, "X.json, line 3");
        row({"a 1 on", ">Nothing"}, "There is no preset \"Nothing\"");
        row({">Back"}, "loop: X > Back > X");
        row({">Scan"}, "repeats, so it cannot be a step");
        row({"a 1 on", "0.9s"}, "at least a second", true);
        row({">Deep1"}, "nested 8 deep");
        row({">Deep2", ">Deep2", ">Deep2"}, "may have 1000 steps");
    }

    void allIsCheckedFirst()
    {
        QFETCH(const QStringList, steps);
        QFETCH(const bool, repeat);
        QFETCH(const QString, cause);
        const Rig rig;
        rig.addSequence("Back", {">X"});
        for (int level = 1; level <= 8; ++level)
            rig.addSequence("Deep" + num(level), level == 8
                                                     ? QStringList{"1s"}
                                                     : QStringList(3, ">Deep" + num(level + 1)));
        rig.addSequence("X", steps, repeat);
        VERIFY_HAS(rig.recallOf("X").error().text, cause);
    }

    void aFailureOrALockEndsIt()
    {
        for (const bool locked : {true, false}) {
            Rig rig;
            if (locked)
                VERIFY_OK(setLocked(*rig.rack, "a", {1}, true));
            else
                rig.card("a").setPlugged(false);
            const quint64 up = rig.recall("Up");
            QCOMPARE(rig.outcome(), "");
            VERIFY_HAS(rig.reports[up].cutShort, "\"Up\" ended at step 1 of 3");
            VERIFY_HAS(rig.reports[up].cutShort, "Left undone: b, relay 2: on.");
        }
    }

    void aLockThatComesDuringAWaitHolds()
    {
        Rig rig;
        const quint64 up = rig.recall("Up");
        rig.runFor(2s);
        VERIFY_OK(setLocked(*rig.rack, "b", {2}, true));
        QCOMPARE(rig.outcome(), "a 1=on");
        VERIFY_HAS(rig.reports[up].cutShort, "met a lock");
    }

    void anOptionalRecallEndsOnlyItself()
    {
        Rig rig;
        rig.card("a").setPlugged(false);
        rig.addSequence("All", {"?>Up", "c 3 on"});
        const quint64 all = rig.recall("All");
        QCOMPARE(rig.outcome(), "c 3=on");
        QCOMPARE(rig.reports[all].cutShort, "");
        QVERIFY(!rig.reports[all].isComplete());
    }

    void oneThatRunsIsNotStartedAgain()
    {
        Rig rig;
        rig.recall("Up");
        rig.runFor(1s);
        const quint64 again = rig.recall("Up");
        QCOMPARE(rig.outcome(), "a 1=on, b 2=on");
        VERIFY_HAS(rig.reports[again].cutShort, "is running already");
    }

    void aLaterRequestEndsItOnlyIfItHasStillToSetThat_data()
    {
        QTest::addColumn<Change>("change");
        QTest::addColumn<QString>("outcome");
        QTest::newRow("off") << Change{"b", 2, SwitchRelay{false}} << "a 1=on";
        QTest::newRow("reset") << Change{"b", 0, FactoryReset{}} << "a 1=on";
        QTest::newRow("done") << Change{"a", 1, SwitchRelay{false}} << "a 1=on, a 1=off, b 2=on";
        QTest::newRow("other") << Change{"b", 3, SwitchRelay{true}} << "a 1=on, b 3=on, b 2=on";
        QTest::newRow("setting") << Change{"b", 2, StoreDelay{9s}} << "a 1=on, b 2=on";
    }

    void aLaterRequestEndsItOnlyIfItHasStillToSetThat()
    {
        QFETCH(const Change, change);
        QFETCH(const QString, outcome);
        Rig rig;
        rig.recall("Up");
        rig.runFor(1s);
        rig.ask({change});
        QCOMPARE(rig.outcome(), outcome);
    }

    void anOffIsFinalAtEveryMoment()
    {
        for (Duration after = 4990ms; after < 5060ms; after += 2ms) {
            Rig rig;
            rig.recall("Up");
            rig.runFor(after);
            rig.ask({{"b", 2, SwitchRelay{false}}});
            rig.runFor(3s);
            QVERIFY(rig.card("b").relaysOn().isEmpty());
        }
    }

    void powerDownEndsPowerUp()
    {
        Rig rig;
        const quint64 up = rig.recall("Up");
        rig.runFor(1s);
        rig.recall("Down");
        QCOMPARE(rig.outcome(), "a 1=on, a 1=off");
        VERIFY_HAS(rig.reports[up].cutShort, "gave way to preset \"Down\"");
    }

    void anOlderOneNeverEndsANewer()
    {
        Rig rig;
        VERIFY_OK(editDevice(rig.rack->document(), "b", [](DeviceConfig &b) {
            b.interlocks = {{{4, 5}}};
        }));
        rig.addSequence("Old", {"1s", "b 4 on"});
        rig.addSequence("New", {"3s", "b 5 off", "c 1 on"});
        rig.recall("Old");
        rig.recall("New");
        QCOMPARE(rig.outcome(), "b 4=on, c 1=on");
    }

    void itWaitsForANewHolderToReadItsCards()
    {
        Rig rig;
        VERIFY_OK(editDevice(rig.rack->document(), "b", [](DeviceConfig &b) {
            b.limits = {{6, 9s}};
        }));
        rig.start(false);
        rig.rack->goLive();
        const quint64 timer = rig.ask({.sequence = Sequence{"T", {{{{"b", 6, StartTimer{}}}}}}});
        rig.runFor(3s);
        QCOMPARE(rig.reports[timer].cutShort, "");
        QVERIFY(rig.card("b").relaysOn().contains(6));
    }

    void itEndsWhenADeviceThatItNeedsLaterGoes()
    {
        Rig rig;
        rig.addSequence("X", {"2s", "v 1 5", "b 2 on"});
        const quint64 run = rig.recall("X");
        VERIFY_OK(edit(rig.rack->document(), [](RackConfig &config) {
            config.remove("b");
            return Result<>();
        }));
        QCOMPARE(rig.outcome(), "");
        VERIFY_HAS(rig.reports[run].cutShort, "b has been removed");
    }

    void itIsNeverResumed_data()
    {
        QTest::addColumn<QString>("event");
        for (const char *event : {"stop", "freeze", "sleep", "restart", "close", "other hardware"})
            QTest::newRow(event) << event;
    }

    void itIsNeverResumed()
    {
        QFETCH(const QString, event);
        Rig rig;
        rig.addSequence("Up", {"a 1 on", "5s", "?v 1 5", "?b 2 on"});
        const quint64 up = rig.recall("Up");
        rig.runFor(1s);
        if (event == "stop")
            rig.rack->sequencer().stop(up, "test");
        else if (event == "freeze")
            rig.freeze(3500ms);
        else if (event == "sleep")
            rig.world.sleep(1h);
        else if (event == "restart")
            rig.start();
        else if (event == "close")
            rig.rack->setClosing(true);
        else
            VERIFY_OK(
                editDevice(rig.rack->document(), "v", [](DeviceConfig &v) { v.machine = 5; }));
        QCOMPARE(rig.outcome(), "a 1=on");
        QCOMPARE(rig.running(), 0);
    }

    void aScanLeavesLittleTraceAndEndsAtAClick()
    {
        Rig rig;
        const size_t logged = rig.rack->activity().entries().size();
        const quint64 scan = rig.recall("Scan");
        rig.runFor(61s);
        QVERIFY(rig.commands.size() >= 59);
        QCOMPARE(rig.rack->activity().entries().size(), logged + 1);
        QCOMPARE(rig.rack->history().next(UndoRequest::Direction::Undo).title, "");
        rig.ask({{"v", 1, Route{7}}});
        QVERIFY(rig.outcome().endsWith("v 1=7"));
        QCOMPARE(rig.reports[scan].cutShort, "");
    }

    void aRoundLastsASecondEvenIfItsWaitIsSkipped()
    {
        Rig rig;
        VERIFY_OK(setLocked(*rig.rack, "a", {1}, true));
        rig.addSequence("Loop", {"?>Up"}, true);
        const size_t logged = rig.rack->activity().entries().size();
        rig.recall("Loop");
        const QSignalSpy steps(rig.rack.get(), &Rack::started);
        rig.runFor(9500ms);
        QCOMPARE(steps.size(), 10);
        QCOMPARE(rig.rack->activity().entries().size(), logged + 2);
    }

    void undoTakesBackItsRoutesAndNotItsRelays()
    {
        Rig rig;
        rig.addSequence("Mixed", {"v 1 2", "a 1 on", "v 1 3"});
        rig.recall("Mixed");
        rig.runFor(1s);
        rig.rack->history().undoOrRedo({}, this, [](const UndoResult &) {});
        rig.runFor(1s);
        QCOMPARE(rig.outcome(), "v 1=2, a 1=on, v 1=3, v 1=1");
    }

    void aButtonRecallsOne()
    {
        Rig rig;
        enableButtonActions(*rig.rack);
        for (const PresetIndex::Entry &entry : QList(presetsOf(*rig.rack).entries())) {
            if (entry.name == "Wall")
                QVERIFY(QFile::remove(entry.path));
        }
        rig.addSequence("Wall", {"1s", "c 3 on"});
        rig.press("a", 8);
        VERIFY_HAS(rig.outcome(), "c 3=on");
    }

    void theReverseOnlySwitchesOff()
    {
        const Rig rig;
        rig.addSequence("X", {"1s", "c 1 off", ">Up", "2s", "v 1 2", "3s", "c 4 on", "9s"});
        QStringList texts;
        for (const PresetStep &step :
             reverseOf(rig.recallOf("X")->sequence.value_or(Sequence()), rig.rack->config()))
            texts << toText(step, rig.rack->config());
        QCOMPARE(texts.join('|'),
                 "c, relay 4: off|Wait 5s|b, relay 2: off|Wait 5s|a, relay 1: off");
    }

    void aRenameCarriesStepsAndEntriesAlong()
    {
        const Rig rig;
        rig.addSequence("All", {">up"});
        RoomDocument &document = rig.rack->document();
        VERIFY_OK(edit(document, [](RackConfig &config) {
            config.schedule = {{.at = {8, 30}, .recall = "Up"}};
            return Result<>();
        }));
        const Result<Saved> renamed =
            editRoom(document, renamePreset(presetsOf(*rig.rack).find("Up")->file, "Morning"));
        VERIFY_OK(renamed);
        QCOMPARE(document.presets().index().find("All")->steps[0].recall, "Morning");
        QCOMPARE(document.config().schedule[0].recall, "Morning");
        const QString uses =
            editRoom(document, deletePreset(renamed->file))->plan.breaks.join('\n');
        VERIFY_HAS(uses, "\"Morning\" at 08:30");
        VERIFY_HAS(uses, "A step of \"All\"");
    }

    void theFileIsReadAndWrittenWhole()
    {
        const auto read = [](const QByteArray &keys) {
            return parsePreset(R"({"format": "rackpanel-preset", "version": 1, )" + keys + '}',
                               "p");
        };
        VERIFY_HAS(remarks(read(R"("devices": {}, "steps": [{"wait": 1}])")), "never both");
        VERIFY_HAS(remarks(read(R"("steps": [])")), "from 1 to 1000 steps");
        VERIFY_HAS(remarks(read(R"("steps": [{"wait": 1, "recall": "A"}])")), "exactly one");
        VERIFY_HAS(remarks(read(R"("steps": [{"wait": "soon"}])")), "a wait");
        const QByteArray noted =
            toBytes(*read(R"("devices": {}, "steps": ["first the amp"], "repeat": "daily")"));
        for (const char *part : {"first the amp", "daily"})
            VERIFY_HAS(noted, part);
        const QByteArray saved =
            toBytes(*read(R"("steps": [/* warm */ {"wait": "500ms", "x": 1}])"));
        for (const char *part : {R"("version": 4)", "warm", "500ms", R"("x": 1)"})
            VERIFY_HAS(saved, part);
    }

    void theFilesOfVersion2Open()
    {
        Result<std::unique_ptr<RoomDocument>> document =
            RoomDocument::open(RackPath::of(FIXTURES_DIR "/v2/rack.json"));
        VERIFY_OK(document);
        const RackConfig &config = (*document)->config();
        QCOMPARE(config.warnings, QStringList());
        QCOMPARE(config.schedule[0].key(), "08:30|mon, tue, wed, thu, fri|off|power up");
        QCOMPARE(config.device("power")->interlocks[0].relays, (ChannelSet{4, 5}));
        QCOMPARE(config.device("power")->limits[4].count(), 30'000);
        const PresetIndex &presets = (*document)->presets().refreshNow();
        QVERIFY(presets.find("Camera scan")->repeat);
        QVERIFY(presets.find("Power up")->steps[2].optional);
    }
};

RACKPANEL_SUITE(SequenceTest)

} // namespace rackpanel::test

#include "sequence_test.moc"
