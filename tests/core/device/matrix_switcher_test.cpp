#include "tests/support/scripted_rig.h"
#include "tests/support/suite.h"
#include "tests/support/test_models.h"

namespace rackpanel::test {

class MatrixSwitcherTest : public QObject
{
    Q_OBJECT

private slots:
    void anOldDoneConfirmsNothing()
    {
        ScriptedRig rig("VS-1202N");
        MatrixSwitcher &switcher = rig.addSwitcher();
        rig.wire->say("38 A2", 1ms);
        rig.wire->always("00 89", "38 A3");
        switcher.route(routesOf(5, {1}), rig.order());
        QCOMPARE(rig.settle(), "refused");
        QCOMPARE(switcher.reading(1).confirmed, 1);
    }

    void connectingAndClosingOnlyRead_data()
    {
        QTest::addColumn<QString>("model");
        QTest::addColumn<QString>("sent");
        QTest::newRow("VS-808")
            << "VS-808"
            << "01 A0, 01 8A 81, 01 8A 82, 01 8A 83, 01 8A 84, 01 8A 85, 01 8A 86, 01 "
               "8A 87, 01 8A 88, 01 8B 80";
        QTest::newRow("VS-606")
            << "VS-606"
            << "01 A0, 01 8A 81, 01 8A 82, 01 8A 83, 01 8A 84, 01 8A 85, 01 8A 86, 01 8B 80";
        QTest::newRow("VS-1202N") << "VS-1202N"
                                  << "01 A0, 01 A1";
        QTest::newRow("BC-2081S") << "BC-2081S"
                                  << "01 A0, 01 B0";
    }

    void connectingAndClosingOnlyRead()
    {
        QFETCH(const QString, model);
        QFETCH(const QString, sent);
        ScriptedRig rig(model);
        MatrixSwitcher &switcher = rig.addSwitcher(2);
        QCOMPARE(switcher.reading(1), Reading{});
        switcher.monitor();
        QVERIFY(rig.clock.advanceUntil([&] { return switcher.isRead(); }));
        for (int output = 1; output <= rig.model.outputs; ++output)
            QCOMPARE(switcher.reading(output).confirmed, output);
        rig.line.close();
        rig.clock.advance(10s);
        QCOMPARE(rig.wire->takeSent(), sent);
        QVERIFY(rig.movements.isEmpty());
    }

    void aRouteIsPendingUntilReported()
    {
        ScriptedRig rig("VS-808");
        MatrixSwitcher &switcher = rig.addSwitcher(2);
        rig.connectAll();
        rig.wire->once("01 85 88", "41 85 88");
        CommandOptions order = rig.order();
        order.by = "window";
        switcher.route(routesOf(8, {5}), order);
        QCOMPARE(rig.wire->takeSent(), "01 85 88");
        QCOMPARE(switcher.reading(5), (Reading{.confirmed = 5, .lastKnown = 5, .pending = 8}));
        QCOMPARE(rig.settle(), "confirmed");
        QCOMPARE(switcher.reading(5), (Reading{.confirmed = 8, .lastKnown = 8}));
        QCOMPARE(rig.movements.size(), 1);
        QCOMPARE(rig.movements.first().from, 5);
        QCOMPARE(rig.movements.first().by.name, "window");

        rig.wire->once("01 89 80", "41 89 80");
        switcher.route(routesOf(offInput, ChannelSet::upTo(8)), rig.order());
        QCOMPARE(rig.settle(), "confirmed, confirmed");
        QCOMPARE(switcher.reading(8).confirmed, offInput);
    }

    void survivesBadReplies_data()
    {
        QTest::addColumn<QString>("reply");
        QTest::addColumn<int>("delayMs");
        QTest::addColumn<int>("sends");
        QTest::newRow("lost") << "" << 5 << 2;
        QTest::newRow("late") << "40 83 85" << 400 << 2;
        QTest::newRow("doubled") << "40 83 85 40 83 85" << 5 << 1;
        QTest::newRow("cut short") << "40 83" << 5 << 2;
        QTest::newRow("corrupted") << "40 83 C5" << 5 << 2;
        QTest::newRow("corrupted into another input") << "40 83 84" << 5 << 2;
        QTest::newRow("from another machine") << "41 83 85" << 5 << 2;
        QTest::newRow("our own bytes") << "00 83 85" << 5 << 2;
        QTest::newRow("noise") << "FF 00 40 91 40 83 85 FE" << 5 << 1;
        QTest::newRow("banner") << "73 65 72 32 6E 65 74 0D 0A 40 83 85" << 5 << 1;
        QTest::newRow("announcement first") << "40 83 81 40 83 85" << 5 << 1;
    }

    void survivesBadReplies()
    {
        QFETCH(const QString, reply);
        QFETCH(const int, delayMs);
        QFETCH(const int, sends);
        ScriptedRig rig("VS-808");
        MatrixSwitcher &switcher = rig.addSwitcher();
        rig.connectAll();
        rig.wire->once("00 83 85", reply, 1ms * delayMs);
        rig.wire->always("00 83 85", "40 83 85");
        switcher.route(routesOf(5, {3}), rig.order());
        rig.clock.advance(5s);
        QCOMPARE(rig.outcomeNames(), "confirmed");
        QCOMPARE(rig.wire->sent, QStringList(sends, "00 83 85"));
        QCOMPARE(switcher.reading(3).confirmed, 5);
    }

    void joinsASplitReply()
    {
        ScriptedRig rig("VS-808");
        MatrixSwitcher &switcher = rig.addSwitcher();
        rig.connectAll();
        switcher.route(routesOf(5, {3}), rig.order());
        rig.wire->say("40", 10ms);
        rig.wire->say("83", 100ms);
        rig.wire->say("85", 200ms);
        QCOMPARE(rig.settle(), "confirmed");
        QCOMPARE(rig.wire->takeSent(), "00 83 85");
    }

    void anIgnoredRouteFailsAndIsReadBack()
    {
        ScriptedRig rig("VS-808");
        MatrixSwitcher &switcher = rig.addSwitcher();
        rig.connectAll();
        switcher.route(routesOf(5, {3}), rig.order());
        QCOMPARE(rig.settle(), "refused");
        QVERIFY(!switcher.reading(3).confirmed);
        QVERIFY(switcher.trouble().contains("did not confirm"));
        rig.clock.advance(1min);
        QCOMPARE(switcher.reading(3), (Reading{.confirmed = 3, .lastKnown = 3, .failed = 5}));

        // Long afterwards, the same route is someone's finger and not a late answer.
        rig.wire->say("40 83 85");
        rig.clock.advance(1s);
        QCOMPARE(rig.movements.last().cause, Movement::Cause::FrontPanel);
        QCOMPARE(switcher.trouble(), "");
    }

    void numbersOutOfRangeAreNeverSent()
    {
        ScriptedRig rig("BC-2081S");
        MatrixSwitcher &switcher = rig.addSwitcher();
        rig.connectAll();
        switcher.route(routesOf(9, {1}), rig.order());
        switcher.route(routesOf(-1, {1}), rig.order());
        switcher.route(routesOf(1, {2}), rig.order());
        switcher.route(routesOf(1, {}), rig.order());
        QCOMPARE(rig.outcomeNames(), "invalid, invalid, invalid, invalid");
        QCOMPARE(rig.wire->takeSent(), "");
    }

    void aLargerModelIsNotTakenForSilence()
    {
        ScriptedRig rig("VS-606");
        MatrixSwitcher &switcher = rig.addSwitcher();
        rig.wire->always("00 8A 81", "40 81 88");
        rig.connectAll(2s);
        QVERIFY(!rig.clock.advanceUntil([&] { return !switcher.isOnline(); }));
        QVERIFY(!switcher.reading(1).confirmed);
        QCOMPARE(switcher.reading(2).confirmed, 2);
        QVERIFY(switcher.trouble().contains("Check the model"));
        QCOMPARE(rig.line.health().timeouts, 0);

        rig.wire->always("00 8A 81", "40 81 82");
        rig.clock.advance(2s);
        QCOMPARE(switcher.trouble(), "");
    }

    void aSmallerModelLeavesOutputsUnknown()
    {
        ScriptedRig rig("VS-808");
        MatrixSwitcher &switcher = rig.addSwitcher();
        rig.wire->always("00 8A 88", "");
        rig.connectAll();
        QVERIFY(switcher.isOnline());
        QVERIFY(!switcher.reading(8).confirmed);
        QVERIFY(switcher.trouble().contains("Check that the unit is a VS-808"));
    }

    void vs1202ConfirmsByDone()
    {
        ScriptedRig rig("VS-1202N");
        MatrixSwitcher &switcher = rig.addSwitcher();
        rig.connectAll();
        rig.wire->once("00 89", "38 86 38 A2");
        switcher.route(routesOf(5, {1}), rig.order());
        QCOMPARE(rig.settle(), "confirmed");
        QCOMPARE(rig.wire->takeSent(), "00 89");
        QCOMPARE(switcher.reading(1).confirmed, 5);
        QCOMPARE(switcher.reading(2).confirmed, 3);
        QCOMPARE(rig.movements.first().cause, Movement::Cause::FrontPanel);
    }

    void vs1202MayRefuseOff()
    {
        ScriptedRig rig("VS-1202N");
        MatrixSwitcher &switcher = rig.addSwitcher();
        rig.connectAll();
        rig.wire->always("00 9A", "38 A3");
        switcher.route(routesOf(offInput, {2}), rig.order());
        QCOMPARE(rig.settle(), "refused");
        QCOMPARE(rig.wire->sent.count("00 9A"), 1);
        QCOMPARE(switcher.reading(2).confirmed, 2);
        QVERIFY(rig.outcomes.first().text.contains("unused input"));
    }

    void vs1202StrayDoneConfirmsNothing_data()
    {
        QTest::addColumn<bool>("late");
        QTest::newRow("late") << true;
        QTest::newRow("doubled") << false;
    }

    void vs1202StrayDoneConfirmsNothing()
    {
        QFETCH(const bool, late);
        ScriptedRig rig("VS-1202N");
        MatrixSwitcher &switcher = rig.addSwitcher();
        rig.connectAll();
        rig.wire->always("00 A1", "38 89 38 84");
        rig.wire->once("00 89", late ? "" : "38 A2");
        // The second command is never obeyed; the first one's "done" arrives while it is open.
        rig.wire->once("00 90", "38 A2");
        switcher.route(routesOf(5, {1}), rig.order());
        switcher.route(routesOf(8, {2}), rig.order());
        QCOMPARE(rig.settle(), "confirmed, refused");
        QVERIFY(rig.wire->takeSent().startsWith(late ? "00 89, 00 A1, 00 90" : "00 89, 00 90"));
        QCOMPARE(switcher.reading(2).confirmed, 2);
    }

    void vs1202HalfAStatusLeavesTheRestInDoubt()
    {
        ScriptedRig rig("VS-1202N");
        MatrixSwitcher &switcher = rig.addSwitcher();
        rig.connectAll();
        rig.wire->always("00 A1", "38 81");
        switcher.read(Device::Depth::State, rig.order().done);
        QVERIFY(rig.clock.advanceUntil([&] { return !switcher.reading(2).confirmed; }));
        QVERIFY(rig.settle() != "confirmed");
    }

    void vs1202ChainHasOneCommandInFlight()
    {
        ScriptedRig rig("VS-1202N");
        MatrixSwitcher &first = rig.addSwitcher(1);
        MatrixSwitcher &sixth = rig.addSwitcher(6);
        rig.connectAll();
        rig.wire->once("00 89", "38 A2", 200ms);
        rig.wire->once("05 90", "3D A2");
        first.route(routesOf(5, {1}), rig.order());
        sixth.route(routesOf(8, {2}), rig.order());
        rig.clock.advance(199ms);
        QCOMPARE(rig.wire->takeSent(), "00 89");
        QCOMPARE(rig.settle(), "confirmed, confirmed");
    }
};

RACKPANEL_SUITE(MatrixSwitcherTest)

} // namespace rackpanel::test

#include "matrix_switcher_test.moc"
