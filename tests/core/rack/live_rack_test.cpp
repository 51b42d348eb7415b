#include "core/automation/button_actions.h"
#include "core/config/demo.h"
#include "core/model/recall.h"
#include "core/model/stage.h"
#include "tests/support/simulated_rack.h"
#include "tests/support/suite.h"

namespace rackpanel::test {

class LiveRackTest : public QObject
{
    Q_OBJECT

    using enum Outcome::Kind;

    static void pressButton(SimulatedRack &rig, int button)
    {
        for (const bool down : {true, false}) {
            rig.card().setButton(button, down);
            rig.runFor(1s);
        }
    }

private slots:
    void slowPortsOpenOverSeveralTurns()
    {
        const Scratch files;
        const QByteArray links = R"({"port": "sim", "devices": [{"id": "a", "model": "VS-808"}]},
                            {"port": "sim", "devices": [{"id": "b", "model": "K8090"}]})";
        ManualClock clock;
        Rack rack(
            std::move(*RoomDocument::open(RackPath::of(files.write("rack.json", rackText(links))))),
            clock);
        const auto slow = connect(&rack.device("a")->line(), &Line::stateChanged,
                                  [&clock] { clock.advance(6ms); });
        rack.goLive();
        disconnect(slow);
        QCOMPARE(rack.device("b")->line().state(), Line::State::Closed);
        QVERIFY(clock.advanceUntil(
            [&rack] { return rack.device("a")->isRead() && rack.device("b")->isRead(); }));
    }

    void locksBindEveryKindOfRequest()
    {
        SimulatedRack rig;
        VERIFY_OK(setLocked(*rig.rack, "hall", {2}, true));
        VERIFY_OK(setLocked(*rig.rack, "power", {2}, true));
        QCOMPARE(rig.files.read("rack.json").count(R"("locked": [2])"), 2);
        for (const Action &action : {Action(Route{5}), Action(SwitchRelay{true}),
                                     Action(ToggleRelay{}), Action(StartTimer{9s})}) {
            const QString id = std::holds_alternative<Route>(action) ? "hall" : "power";
            rig.commands.clear();
            QCOMPARE(rig.submit(changesFor(id, {1, 2}, action)).count(Locked), 2);
            QCOMPARE(rig.commands, QStringList());
            const Report all =
                rig.submit(changesFor(id, ChannelSet::upTo(8), action), Request::Kind::Bulk);
            QCOMPARE(all.count(Confirmed), 7);
            VERIFY_HAS(all.remarks(rig.rack->config()).join('\n'), " 2. Locked by the operator.");
            QCOMPARE(rig.commands.size(), 7);
            QCOMPARE(rig.commands.filter(" 2="), QStringList());
        }
        QCOMPARE(rig.submit({{"power", 0, FactoryReset{}}}).count(Locked), 1);
        QCOMPARE(rig.submit({{"POWER", 2, SwitchRelay{true}}}).count(Locked), 1);
        QCOMPARE(rig.submit({{"lights", 0, FactoryReset{}}}).count(Confirmed), 1);
    }

    void aClaimBindsAllButItsOwner()
    {
        SimulatedRack rig;
        const Request own{.changes = {{"hall", 1, Route{2}}}, .origin = {.address = "192.0.2.7"}};
        rig.rack->locks().setClientLock("hall", 1, "192.0.2.7", "client");
        QCOMPARE(rig.submit(own.changes).items[0].outcome.text,
                 "Locked by the Videohub client at 192.0.2.7.");
        QCOMPARE(rig.submit(own).count(Confirmed), 1);
        VERIFY_OK(setLocked(*rig.rack, "hall", {1}, true));
        QCOMPARE(rig.submit(own).count(Locked), 1);
        VERIFY_OK(setLocked(*rig.rack, "HALL", {1}, false));
        QCOMPARE(rig.submit(own.changes).count(Confirmed), 1);
        VERIFY_HAS(setLocked(*rig.rack, "attic", {1}, true).error().text, "no device \"attic\"");
    }

    void aLockThatWasJustRemovedOutsideIsSetAgain()
    {
        SimulatedRack rig;
        const QByteArray unlocked = rig.files.read("rack.json");
        VERIFY_OK(setLocked(*rig.rack, "hall", {2}, true));
        rig.files.write("rack.json", unlocked);
        VERIFY_OK(setLocked(*rig.rack, "hall", {2}, true));
        VERIFY_HAS(rig.files.read("rack.json"), R"("locked": [2])");
    }

    void theStageHoldsOneChangeForEachThing()
    {
        Stage stage;
        stage.add({{"hall", 1, Route{2}}, {"foyer", 1, Route{2}}, {"power", 1, StoreDelay{9s}}});
        stage.add({{"hall", 1, Route{3}}, {"power", 1, SwitchRelay{true}}});
        stage.add({{"power", 1, StartTimer{}}});
        QVERIFY(stage.staged("hall", 1) == Action(Route{3}));
        QVERIFY(stage.staged("power", 1) == Action(StartTimer{}));
        stage.remove("foyer", 1);
        QVERIFY(!stage.staged("foyer", 1));
        QVERIFY(stage.staged("power", 1) == Action(StartTimer{}));
        QCOMPARE(stage.take(), QList<Change>({{"hall", 1, Route{3}},
                                              {"power", 1, StoreDelay{9s}},
                                              {"power", 1, StartTimer{}}}));
        QVERIFY(stage.changes().isEmpty() && !stage.staged("hall", 1));
    }

    void tellsWhoDidWhat()
    {
        SimulatedRack rig;
        rig.submit({{"hall", 1, Route{2}}});
        rig.recall(R"("power": {"relays": {"1": {"timer": 1}}})");
        rig.runFor(3s);
        rig.switcher().press(0, 3);
        rig.runFor(3s);
        QCOMPARE(rig.takeActivity().join('\n'),
                 "Hall, output 1 (Projector): input 2 (Camera) [test]\n"
                 "power, relay 1: on, with a timer [preset \"P\", from test]\n"
                 "Recall \"P\": 1 of 1 confirmed [preset \"P\", from test]\n"
                 "power, relay 1: off [timer]\n"
                 "Hall, output 3: off [front panel]");
        rig.setPlugged("foyer", false);
        VERIFY_HAS(rig.takeActivity().join('\n'), "foyer is offline. ");
        rig.switcher("foyer").press(6, 1);
        rig.setPlugged("foyer", true);
        QCOMPARE(rig.takeActivity().join('\n'),
                 "foyer is online\nfoyer, output 1: input 6 [while offline]");
        VERIFY_HAS(rig.files.read(rig.rack->activity().path()), "  Hall, output 3: off  [front");
    }

    void theLogIsKeptForAYear()
    {
        const Scratch files;
        ManualClock clock;
        SimulatedDisk disk(clock);
        ActivityLog log;
        log.writeTo(files.path("logs/a.log"), disk);
        QFile ancient(files.write("logs/a.log.20010101-000000", "old"));
        QVERIFY(ancient.open(QIODevice::ReadWrite));
        QVERIFY(ancient.setFileTime(QDate(2001, 1, 1).startOfDay(), QFile::FileModificationTime));
        ancient.close();
        for (int count = 1; count <= 2500; ++count)
            log.add({.text = QString::number(count).leftJustified(1000, '.') + "\x1b\n"});
        QCOMPARE(log.entries().size(), 2000U);
        QVERIFY(log.entries().front().text.startsWith("501."));
        QCOMPARE(files.list("logs").size(), 3);
        QVERIFY(files.read("logs/" + files.list("logs").last()).contains("  1..."));
        const QByteArray older = files.read("logs/a.log.1");
        QVERIFY(older.size() <= 1 << 20 && older.size() > 1'000'000 && !older.contains('\x1b'));
        QVERIFY(files.read("logs/a.log").contains("  2500."));
    }

    void aLogThatCannotBeWrittenIsToldOnce()
    {
        const Scratch files;
        ManualClock clock;
        SimulatedDisk disk(clock);
        ActivityLog log;
        log.writeTo(files.write("file", "") + "/a.log", disk);
        log.add({.text = "one"});
        log.add({.text = "two"});
        QCOMPARE(log.entries().size(), 3U);
        VERIFY_HAS(log.entries()[1].text, "Cannot write the log file");
    }

    void onePressIsOneRecall()
    {
        SimulatedRack rig;
        rig.files.write("presets/l.json", presetText("Lecture", R"("hall": {"routes": {"1": 4}})"));
        rig.rack->presets().refresh();
        rig.card().setJumper(true);
        pressButton(rig, 8);
        QCOMPARE(rig.commands, QStringList());
        enableButtonActions(*rig.rack);
        pressButton(rig, 7);
        pressButton(rig, 8);
        QCOMPARE(rig.commands, {"hall 1=4"});
        VERIFY_HAS(rig.takeActivity().join('\n'), "[preset \"Lecture\", from button 8 of power]");
    }

    void aButtonWithoutItsPresetRaisesAnAlert()
    {
        SimulatedRack rig;
        enableButtonActions(*rig.rack);
        pressButton(rig, 8);
        VERIFY_HAS(rig.takeActivity().join('\n'), "There is no preset \"Lecture\"");
        QCOMPARE(rig.rack->alerts().all().size(), 1);
        VERIFY_HAS(rig.rack->alerts().all()[0].text, "Nothing was done for button 8 of power.");
    }

    void anEditDisturbsOnlyWhatItTouches()
    {
        SimulatedRack rig;
        rig.submit({{"lights", 1, SwitchRelay{true}}});
        const Device *hall = rig.rack->device("hall");
        const Device *lights = rig.rack->device("lights");
        std::optional<Report> report;
        rig.rack->submit({.changes = {{"foyer", 1, Route{2}},
                                      {"hall", 1, Route{2}},
                                      {"power", 1, SwitchRelay{true}}}},
                         nullptr, [&](const Report &ended) { report = ended; });
        VERIFY_OK(edit(rig.rack->document(), [](RackConfig &rack) {
            rack.remove("power");
            rack.remove("foyer");
            rack.device("hall")->name = "Aula";
            return rack.place({.id = "desk", .model = *findModel("BC-2081S")}, "sim");
        }));
        QVERIFY(rig.runUntil([&] { return report && rig.rack->device("desk")->isRead(); }));
        QCOMPARE(report.value_or(Report{}).count(Aborted), 2);
        QCOMPARE(rig.switcher().route(1), 2);
        QVERIFY(!rig.rack->device("power"));
        QCOMPARE(rig.rack->device("hall"), hall);
        QCOMPARE(rig.rack->device("lights"), lights);
        QCOMPARE(toText(rig.card("lights").relaysOn()), "1");
    }

    void takesAnEditFromInsideItsOwnSignal()
    {
        SimulatedRack rig;
        connect(rig.rack.get(), &Rack::moved, [&] {
            VERIFY_OK(edit(rig.rack->document(), [](RackConfig &rack) {
                rack.links.clear();
                return Result<>();
            }));
        });
        rig.submit(changesFor("hall", ChannelSet::upTo(8), Route{3}));
        rig.runFor(3s);
        QVERIFY(rig.rack->lines().isEmpty());
    }

    void closingReportsWhatIsUnderWay()
    {
        SimulatedRack rig;
        qsizetype aborted = 0;
        rig.rack->submit(rig.recallOf(R"("hall": {"routes": {"1": 2, "2": 3}},
                             "power": {"relays": {"1": "off"}}, "lights": {"relays": {"1": "on"}})"),
                         this, [&](const Report &report) { aborted += report.count(Aborted); });
        rig.rack.reset();
        QCOMPARE(aborted, 4);
    }

    void theDemoIsWhole()
    {
        Rack rack(std::move(*RoomDocument::open(RackPath::of(*prepareDemoRack()))));
        const PresetIndex &presets = presetsOf(rack);
        QCOMPARE(rack.config().warnings, QStringList());
        QCOMPARE(presets.entries().size(), 7);
        for (const PresetIndex::Entry &entry : presets.entries())
            VERIFY_OK(recallRequest(entry.name, rack.config(), presets));
    }
};

RACKPANEL_SUITE(LiveRackTest)

} // namespace rackpanel::test

#include "live_rack_test.moc"
