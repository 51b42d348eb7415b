#include "tests/support/scratch.h"
#include "tests/support/scripted_rig.h"
#include "tests/support/suite.h"
#include "tests/support/test_models.h"

namespace rackpanel::test {

class Protocol3000Test : public QObject
{
    Q_OBJECT

    /// A 4x3 unit with inputs 1, 2 and 3 on both levels, which reports no signals.
    struct Rig : ScriptedRig
    {
        explicit Rig(const QString &keys = {})
            : ScriptedRig("Protocol 3000,size=4x3" + keys), video(addUnscripted(model))
        {
            wire->always("#", "~01@ OK \r\n");
            wire->always("#SIGNAL? 1", "~01@ERR 002\r\n");
            for (const QString n : {"1", "2", "3"}) {
                wire->always("#VID? " + n, "~01@VID " + n + '>' + n + "\r\n");
                wire->always("#AUD? " + n, "~01@AUD " + n + '>' + n + "\r\n");
                wire->always("#ROUTE? 1," + n, "~01@ROUTE 1," + n + ',' + n + "\r\n");
            }
        }
        MatrixSwitcher &addAudio()
        {
            return addUnscripted(modelOf("Protocol 3000,size=4x3,level=audio"));
        }
        MatrixSwitcher &video;
    };

private slots:
    void shakesHandsAndThenOnlyReads()
    {
        Rig rig;
        rig.wire->say("Welcome to Kramer Electronics!\r\n");
        rig.video.monitor();
        QVERIFY(rig.clock.advanceUntil([&] { return rig.video.isRead(); }));
        QCOMPARE(rig.wire->takeSent(), "#, #VID? 1, #VID? 2, #VID? 3, #SIGNAL? 1");
        QCOMPARE(rig.video.reading(3).confirmed, 3);
    }

    void aSilentLinkGetsOnlyPairsOfHandshakes()
    {
        Rig rig;
        rig.connectAll(1s);
        rig.wire->silent = true;
        rig.clock.advance(10s);
        CommandOptions order = rig.order();
        order.asksIfOffline = true;
        rig.video.route(routesOf(4, {2}), order);
        QCOMPARE(rig.settle(), "aborted");
        QCOMPARE(rig.wire->sent.takeFirst(), "#VID? 1");
        QCOMPARE(rig.wire->sent.count("#"), rig.wire->sent.size());
        VERIFY_HAS(rig.video.trouble(), "another speed than 115200 baud");
    }

    void aReplyConfirmsOnlyWhatItStates_data()
    {
        QTest::addColumn<QString>("reply");
        QTest::addColumn<QString>("outcome");
        QTest::newRow("plain") << "~01@VID 4>2\r\n"
                               << "confirmed";
        QTest::newRow("both levels") << "~01@AV 4>2 OK\r\n"
                                     << "confirmed";
        QTest::newRow("another name") << "~01@ROUTE 1,2,4\r\n"
                                      << "confirmed";
        QTest::newRow("after a press") << "~01@VID 1>3\r\n\r\n~01@VID 4>2\r\n"
                                       << "confirmed";
        QTest::newRow("an error repeats it") << "~01@VID 4>2 ERR 002\r\n"
                                             << "refused";
        QTest::newRow("the other level") << "~01@AUD 4>2\r\n"
                                         << "refused";
        QTest::newRow("another unit") << "~06@VID 4>2\r\n"
                                      << "refused";
        QTest::newRow("another unit's OK") << "~06@OK\r\n~06@VID 4>2\r\n"
                                           << "refused";
        QTest::newRow("only OK") << "~01@VID OK\r\n"
                                 << "refused";
        QTest::newRow("no head") << "@VID 4>2\r\n"
                                 << "refused";
        QTest::newRow("cut off") << "~01@VID 4>2"
                                 << "refused";
        QTest::newRow("an echo") << "#VID 4>2\r"
                                 << "refused";
        QTest::newRow("endless") << "~01@VID 4>2" + QString(5000, ' ') + "\r\n"
                                 << "refused";
    }

    void aReplyConfirmsOnlyWhatItStates()
    {
        QFETCH(const QString, reply);
        QFETCH(const QString, outcome);
        Rig rig;
        rig.connectAll();
        // An empty line would complete one that was cut off.
        rig.wire->always("#", "\r\n~01@ OK \r\n");
        rig.wire->always("#VID 4>2", reply);
        rig.video.route(routesOf(4, {2}), rig.order());
        QCOMPARE(rig.settle(), outcome);
        QCOMPARE(rig.video.reading(2).confirmed, outcome == "confirmed" ? 4 : 2);
        QCOMPARE(std::ranges::count(rig.movements, 2, &Movement::number),
                 outcome == "confirmed" ? 1 : 0);
    }

    void aRouteIsRepeatedOnlyIfItWasLost_data()
    {
        QTest::addColumn<QString>("reply");
        QTest::addColumn<int>("frames");
        QTest::newRow("silence") << "" << 3;
        QTest::newRow("busy") << "~01@ERR 006\r\n" << 3;
        QTest::newRow("OK") << "~01@OK\r\n" << 1;
        QTest::newRow("another route") << "~01@VID 2>2\r\n" << 1;
        QTest::newRow("the unit's own preset") << "~01@PRST-RCL 1\r\n" << 1;
    }

    void aRouteIsRepeatedOnlyIfItWasLost()
    {
        QFETCH(const QString, reply);
        Rig rig;
        rig.connectAll();
        rig.wire->always("#VID 4>2", reply);
        rig.video.route(routesOf(4, {2}), rig.order());
        QCOMPARE(rig.settle(), "refused");
        QTEST(int(rig.wire->sent.count("#VID 4>2")), "frames");
    }

    void whatAListHasDoneIsNotSentAgain()
    {
        Rig rig;
        rig.connectAll();
        rig.wire->always("#VID 4>1,3>2", "~01@ERR 003\r\n");
        rig.wire->always("#VID? 1", "~01@VID 4>1\r\n");
        rig.video.route({{1, 4}, {2, 3}}, rig.order());
        rig.settle();
        QVERIFY(!rig.wire->sent.contains("#VID 4>1"));
        QCOMPARE(rig.video.reading(1).confirmed, 4);
    }

    void aSlowReplyIsNotASecondSwitch()
    {
        Rig rig;
        rig.connectAll();
        rig.wire->once("#VID 4>2", "~01@VID 4>2\r\n", 900ms);
        rig.wire->silent = true;
        rig.video.route(routesOf(4, {2}), rig.order());
        QCOMPARE(rig.settle(), "confirmed");
        QCOMPARE(rig.wire->sent.count("#VID 4>2"), 1);
    }

    void aSlowUnitIsRoutedOnce()
    {
        Rig rig;
        rig.wire->lag = 450ms;
        rig.wire->always("#VID 4>2", "~01@VID 4>2\r\n");
        rig.video.route(routesOf(4, {2}), rig.order());
        QCOMPARE(rig.settle(), "confirmed");
        QCOMPARE(rig.wire->takeSent(), "#, #VID 4>2");
    }

    void allOutputsAreReadAtOnceWhereTheyAreNamed_data()
    {
        QTest::addColumn<QString>("reply");
        QTest::addColumn<QString>("more");
        const QString each = ", #ROUTE? 1,1, #ROUTE? 1,2, #ROUTE? 1,3, #ROUTE? 1,4";
        QTest::newRow("one line") << "~01@VID 2>1 ,2>2 ,2>3 ,2>4\r\n"
                                  << "";
        QTest::newRow("some lines") << "~01@ROUTE 1,1,2\r\n~01@ROUTE 1,2,2\r\n~01@ROUTE 1,4,2\r\n"
                                    << ", #, #ROUTE? 1,3";
        QTest::newRow("a bare list") << "~01@ROUTE 1,1,1,1\r\n" << each;
        QTest::newRow("refused") << "~01@ROUTE 1 ERR 001\r\n" << each;
    }

    void allOutputsAreReadAtOnceWhereTheyAreNamed()
    {
        QFETCH(const QString, reply);
        QFETCH(const QString, more);
        ScriptedRig rig("Protocol 3000,size=4x4,dialect=route");
        MatrixSwitcher &switcher = rig.addUnscripted(rig.model);
        rig.wire->always("#", "~01@ OK \r\n");
        rig.wire->always("#ROUTE? 1,*", reply);
        for (const QString n : {"1", "2", "3", "4"})
            rig.wire->always("#ROUTE? 1," + n, "~01@ROUTE 1," + n + ",2\r\n");
        switcher.read(Device::Depth::State, rig.order().done);
        QCOMPARE(rig.settle(), "confirmed");
        QCOMPARE(rig.wire->takeSent(), "#, #ROUTE? 1,*" + more);
        QCOMPARE(switcher.reading(3).confirmed, 2);
    }

    void aPingWaitsBehindNoRead()
    {
        Rig rig;
        rig.connectAll();
        for (int count = 0; count < 20; ++count)
            rig.video.read(Device::Depth::Everything, {});
        rig.video.ping(rig.order().done);
        QCOMPARE(rig.settle(), "confirmed");
        QVERIFY(rig.wire->sent.size() <= 2);
    }

    void keysDescribeAUnit()
    {
        Rig rig(",dialect=route,first_input=0,off_input=9,layer=12,read_layer=1");
        rig.wire->always("#SIGNAL? 1", "");
        rig.wire->always("#ROUTE 12,2,0", "~01@ROUTE 12,2,0 OK\r\n");
        rig.wire->always("#ROUTE 12,1,9", "~01@ROUTE 12,1,9 OK\r\n");
        rig.connectAll();
        QCOMPARE(rig.video.reading(3).confirmed, 4);
        rig.video.route(routesOf(1, {2}), rig.order());
        rig.video.route(routesOf(offInput, {1}), rig.order());
        QCOMPARE(rig.settle(), "confirmed, confirmed");
        QCOMPARE(rig.video.reading(1).confirmed, offInput);
    }

    void route12ReadsLayer1IfItMust()
    {
        Rig rig(",dialect=route12");
        rig.wire->always("#ROUTE? 12,1", "~01@ROUTE ERR 003\r\n");
        rig.wire->always("#SIGNAL? 1", "~01@SIGNAL 1,on\r\n");
        rig.connectAll();
        QCOMPARE(rig.video.reading(3).confirmed, 3);
        QVERIFY(rig.video.inputSignals()[1]);
    }

    void aListThatIsRefusedGoesOneByOne()
    {
        Rig rig;
        rig.connectAll();
        rig.wire->always("#VID 4>1,3>2,1>3", "~01@ERR 001\r\n");
        rig.wire->always("#VID 4>1", "~01@VID 4>1\r\n");
        rig.wire->always("#VID 3>2", "~01@ERR 003\r\n");
        rig.wire->always("#VID 1>3", "~01@VID 1>3\r\n");
        ChannelSet confirmed;
        CommandOptions order = rig.order();
        order.partConfirmed = [&confirmed](ChannelSet outputs) { confirmed = confirmed | outputs; };
        rig.video.route({{1, 4}, {2, 3}, {3, 1}}, order);
        QCOMPARE(rig.settle(), "refused");
        QCOMPARE(confirmed.numbers(), QList({1, 3}));
        QCOMPARE(rig.video.reading(1).failed, std::nullopt);
        QCOMPARE(rig.video.reading(2).failed, 3);
        QCOMPARE(rig.video.routesPerCommand(), 1);
    }

    void whatIsWithheldIsLeftOutOfTheList()
    {
        Rig rig;
        rig.connectAll();
        rig.wire->always("#VID 4>1,4>3", "~01@VID 4>1\r\n~01@VID 4>3\r\n");
        CommandOptions order = rig.order();
        order.check = [](const SendCheck &check) {
            return SendDecision{.withheld =
                                    check.atWire ? check.channels & ChannelSet{2} : ChannelSet()};
        };
        rig.video.route(routesOf(4, {1, 2, 3}), order);
        QCOMPARE(rig.settle(), "confirmed");
        QCOMPARE(rig.wire->takeSent(), "#VID 4>1,4>3");
    }

    void anUnknownRouteUnitHasNoOffAndNoInputZero()
    {
        Rig rig(",dialect=route");
        rig.wire->always("#ROUTE? 1,2", "~01@ROUTE 1,2,0\r\n");
        rig.connectAll();
        QCOMPARE(rig.video.reading(2).confirmed, std::nullopt);
        VERIFY_HAS(rig.video.trouble(), "reports input 0");
        rig.video.route(routesOf(offInput, {1}), rig.order());
        QCOMPARE(rig.settle(), "invalid");
        QCOMPARE(rig.wire->takeSent(), "");
    }

    void aLoginIsNamed()
    {
        Rig rig;
        for (const char *query : {"#VID? 1", "#VID? 2", "#VID? 3"})
            rig.wire->always(query, "~01@ERR 004\r\n");
        rig.connectAll();
        VERIFY_HAS(rig.video.trouble(), "demands a login (ERR 004), which is not supported");
    }

    void audioThatFollowsIsCreditedToTheCommand()
    {
        Rig rig;
        MatrixSwitcher &audio = rig.addAudio();
        rig.connectAll();
        rig.wire->always("#VID 4>2", "~01@AV 4>2\r\n");
        rig.wire->always("#AUD 4>2", "~01@AV 4>2\r\n");
        rig.video.route(routesOf(4, {2}), rig.order());
        audio.route(routesOf(4, {2}), rig.order());
        QCOMPARE(rig.settle(), "confirmed, confirmed");
        QCOMPARE(std::ranges::count(rig.movements, Movement::Cause::Command, &Movement::cause), 2);
    }

    void levelsThatDifferAreNotReadForEver()
    {
        Rig rig;
        rig.addAudio();
        rig.wire->always("#AUD? 2", "~01@AUD 4>2\r\n");
        rig.connectAll();
        rig.wire->say("~01@VID 1>2\r\n");
        rig.clock.advance(10s);
        QCOMPARE(rig.wire->takeSent(), "#AUD? 2");
    }

    void signalsAreReadAndFollowedAndForgotten()
    {
        Rig rig;
        for (const QString n : {"1", "2", "3", "4"})
            rig.wire->always("#SIGNAL? " + n, "~01@SIGNAL " + n + (n == "2" ? ",1\r\n" : ",0\r\n"));
        rig.connectAll(1s);
        QCOMPARE(rig.video.inputSignals().keys(true), QList{2});
        rig.wire->say("~01@SIGNAL 3,1\r\n");
        rig.clock.advance(1ms);
        QCOMPARE(rig.video.inputSignals().keys(true), QList({2, 3}));
        QVERIFY(rig.clock.advanceUntil([&] { return !rig.video.inputSignals()[3]; }, 3s));
        rig.wire->unplug();
        QVERIFY(rig.video.inputSignals().isEmpty());
    }
};

RACKPANEL_SUITE(Protocol3000Test)

} // namespace rackpanel::test

#include "protocol3000_test.moc"
