#include "core/protocol/channel_set.h"
#include "tests/support/suite.h"

namespace rackpanel::test {

class ChannelSetTest : public QObject
{
    Q_OBJECT

private slots:
    void holdsEveryNumberUpToTheLargest()
    {
        QCOMPARE(ChannelSet::upTo(0).bits(), 0ULL);
        QCOMPARE(ChannelSet::upTo(31).bits(), 0x7FFF'FFFFULL);
        QCOMPARE(ChannelSet::upTo(32).bits(), 0xFFFF'FFFFULL);
        QCOMPARE(ChannelSet::upTo(64).bits(), 0xFFFF'FFFF'FFFF'FFFFULL);
        QCOMPARE(toText(ChannelSet{64, 33, 1, 0, -1}), "1, 33, 64");
        QCOMPARE(toText(ChannelSet::upTo(4) - ChannelSet{2}), "1, 3, 4");
        QVERIFY(!ChannelSet::upTo(64).contains(0));
    }

    void aNumberThatIsTooLargeIsReported()
    {
        ChannelSet set{1};
        QTest::ignoreMessage(QtWarningMsg, "Channel 65 is beyond the largest that a set can hold");
        set.insert(65);
        QCOMPARE(toText(set), "1");
        QVERIFY(!set.contains(65));
    }
};

RACKPANEL_SUITE(ChannelSetTest)

} // namespace rackpanel::test

#include "channel_set_test.moc"
