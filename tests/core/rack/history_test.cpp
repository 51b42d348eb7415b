#include "core/rack/records/history.h"
#include "tests/support/simulated_rack.h"
#include "tests/support/suite.h"

namespace rackpanel::test {

class HistoryTest : public QObject
{
    Q_OBJECT

    using enum UndoRequest::Direction;
    using enum UndoRequest::Relays;

    struct WindowController : SimulatedRack
    {
        /// Returns what reached the devices.
        QString undoOrRedo(UndoRequest::Direction direction,
                           UndoRequest::Relays relays = AskBeforeOn, quint64 step = 0)
        {
            commands.clear();
            history.undoOrRedo({direction, {.by = "test"}, relays, step}, &history,
                               [this](const UndoResult &end) {
                                   result = end;
                                   notes = end.leftAlone.join('\n');
                               });
            runFor(2s);
            commands.sort();
            return commands.join(", ");
        }

        QString notes;
        UndoResult result;
        History &history = rack->history();
    };

private slots:
    void undoesAndRedoesStepByStep()
    {
        WindowController desk;
        desk.submit({{"hall", 1, Route{2}}});
        desk.recall(R"("hall": {"routes": {"1": 3, "2": 2}}, "foyer": {"routes": {"1": "off"}})");
        QCOMPARE(desk.history.next(Undo).title, "Recall \"P\"");
        QCOMPARE(desk.undoOrRedo(Undo), "foyer 1=1, hall 1=2");
        QCOMPARE(desk.history.next(Undo).title, "Projector: input 2 (Camera)");
        QCOMPARE(desk.undoOrRedo(Undo), "hall 1=1");
        QCOMPARE(desk.undoOrRedo(Undo), "");
        QCOMPARE(desk.undoOrRedo(Redo), "hall 1=2");
        QCOMPARE(desk.history.next(Redo).title, "Recall \"P\"");
        desk.submit({{"hall", 5, Route{2}}});
        QCOMPARE(desk.history.next(Redo).title, "");
    }

    void onlyWhatMovedIsAStep()
    {
        WindowController desk;
        desk.submit({{"hall", 1, Route{1}}});
        desk.submit({{"power", 1, SwitchRelay{false}}});
        desk.switcher().press(4, 2);
        desk.switcher("foyer").setPlugged(false);
        desk.submit({{"foyer", 1, Route{2}}});
        desk.runFor(3s);
        QCOMPARE(desk.history.next(Undo).title, "");
    }

    void leavesAloneWhatWasMovedSince()
    {
        WindowController desk;
        desk.submit(changesFor("hall", {1, 2}, Route{8}));
        // Unannounced, and not yet polled.
        desk.switcher().press(5, 2);
        QCOMPARE(desk.undoOrRedo(Undo), "hall 1=1");
        QCOMPARE(desk.notes, "Hall, output 2 was left alone: it has been moved since.");
        QCOMPARE(desk.undoOrRedo(Redo), "hall 1=8");
    }

    void skipsWhatIsLocked()
    {
        WindowController desk;
        desk.submit(changesFor("hall", {1, 2}, Route{8}));
        VERIFY_OK(setLocked(*desk.rack, "hall", {2}, true));
        QCOMPARE(desk.undoOrRedo(Undo), "hall 1=1");
        VERIFY_HAS(desk.takeActivity().join('\n'),
                   "Hall: skipped output 2. Locked by the operator.");
    }

    void asksBeforeSwitchingARelayOn()
    {
        WindowController desk;
        desk.submit({{"power", 1, SwitchRelay{true}}});
        const QByteArray preset = R"("power": {"relays": {"1": "off", "2": "on"}})";
        desk.recall(preset);
        QCOMPARE(desk.undoOrRedo(Undo), "");
        QCOMPARE(desk.result.wouldSwitch, {"power, relay 1: on"});
        QCOMPARE(desk.undoOrRedo(Undo, Switch, desk.result.step), "power 1=on, power 2=off");
        QCOMPARE(desk.undoOrRedo(Redo, Leave), "");
        VERIFY_HAS(desk.notes, "power, relay 2 was left as it is.");
    }

    void anAnswerCountsOnlyForTheStepThatWasAskedAbout()
    {
        WindowController desk;
        desk.submit(changesFor("power", {1, 2}, SwitchRelay{true}));
        desk.recall(R"("power": {"relays": {"1": "off"}})");
        desk.undoOrRedo(Undo);
        desk.recall(R"("power": {"relays": {"2": "off"}})");
        QCOMPARE(desk.undoOrRedo(Undo, Switch, desk.result.step), "");
        VERIFY_HAS(desk.result.refusal, "since you were asked");
    }

    void aStepIsNotTakenForSomeoneWhoHasGone()
    {
        WindowController desk;
        desk.submit({{"hall", 1, Route{2}}});
        desk.history.undoOrRedo({}, std::make_unique<QObject>().get(), {});
        desk.runFor(2s);
        QCOMPARE(desk.switcher().route(1), 2);
        QCOMPARE(desk.undoOrRedo(Undo), "hall 1=1");
    }

    void neverRepeatsATimerOrASetting()
    {
        WindowController desk;
        desk.recall(R"("power": {"relays": {"1": {"timer": 60}}, "delays": {"1": 9}})");
        QCOMPARE(desk.undoOrRedo(Undo), "power 1=off");
        QCOMPARE(desk.undoOrRedo(Redo, Switch), "");
        QCOMPARE(desk.notes, "power, relay 1 was left alone: a timer is never repeated.");
        QCOMPARE(desk.card().eepromWrites(), 1);
    }

    void waitsForTheStepUnderWay()
    {
        WindowController desk;
        desk.submit({{"hall", 3, Route{8}}});
        desk.rack->submit({.changes = {{"hall", 1, Route{8}}}});
        QCOMPARE(desk.undoOrRedo(Undo), "hall 1=1, hall 1=8");
        QCOMPARE(desk.switcher().route(1), 1);
    }

    void keepsWhatAnOfflineDeviceMissed()
    {
        WindowController desk;
        desk.submit({{"hall", 1, Route{2}}, {"foyer", 1, Route{2}}});
        desk.setPlugged("foyer", false);
        QCOMPARE(desk.undoOrRedo(Undo), "hall 1=1");
        VERIFY_HAS(desk.notes, "does not answer");
        desk.setPlugged("foyer", true);
        QCOMPARE(desk.switcher("foyer").route(1), 2);
        QCOMPARE(desk.undoOrRedo(Undo), "foyer 1=1");
    }

    void neverActsOnOtherHardwareUnderTheSameId()
    {
        WindowController desk;
        desk.submit({{"foyer", 2, Route{1}}});
        VERIFY_OK(edit(desk.rack->document(), [](RackConfig &rack) {
            return rack.place({.id = "foyer", .model = *findModel("K8090")}, "sim");
        }));
        desk.runFor(1s);
        desk.card("foyer").setButton(2, true);
        desk.runFor(1s);
        desk.undoOrRedo(Undo, Switch);
        QCOMPARE(toText(desk.card("foyer").relaysOn()), "2");
        QCOMPARE(desk.notes, "foyer was left alone: it has been removed, rewired or set up anew.");
    }

    void isBounded()
    {
        WindowController desk;
        for (int step = 0; step < 105; ++step)
            desk.submit({{"foyer", 1, Route{2 + step % 2}}});
        int steps = 0;
        for (; !desk.history.next(Undo).title.isEmpty() && steps < 105; ++steps)
            desk.undoOrRedo(Undo);
        QCOMPARE(steps, 100);
    }
};

RACKPANEL_SUITE(HistoryTest)

} // namespace rackpanel::test

#include "history_test.moc"
