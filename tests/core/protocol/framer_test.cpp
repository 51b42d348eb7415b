#include "core/base/text.h"
#include "core/protocol/framer.h"
#include "core/protocol/models.h"
#include "tests/support/suite.h"

#include <QRandomGenerator>

namespace rackpanel::test {

class FramerTest : public QObject
{
    Q_OBJECT

private slots:
    void anyChunking_data()
    {
        QTest::addColumn<QString>("model");
        QTest::addColumn<QString>("stream");
        QTest::addColumn<QString>("frames");
        QTest::newRow("VS-808") << "VS-808"
                                << "85 40 81 41 85 88 FF 0D 0A 40 80 D8"
                                << "41 85 88, 40 80 D8";
        QTest::newRow("VS-1202N") << "VS-1202N"
                                  << "A2 38 38 A2 FF 4F 4B 3D 90 00 A1"
                                  << "38 A2, 3D 90, 00 A1";
        QTest::newRow("BC-2081S") << "BC-2081S"
                                  << "87 4F 4F 87 80 40 88 40 BC"
                                  << "4F 87, 40 BC";
        QTest::newRow("K8090 with STX and ETX inside") << "K8090"
                                                       << "04 51 04 51 04 0F 04 94 0F 0F"
                                                       << "04 51 04 0F 04 94 0F";
    }

    void anyChunking()
    {
        QFETCH(const QString, model);
        QFETCH(const QString, stream);
        QFETCH(const QString, frames);
        const QByteArray bytes = QByteArray::fromHex(stream.toLatin1());
        // Each bit of `cuts` says whether a chunk ends after that byte.
        for (int cuts = 1 << (bytes.size() - 1); cuts < 1 << bytes.size(); ++cuts) {
            Framer framer(*(*findModel(model))->codec);
            QStringList found;
            QByteArray chunk;
            for (int i = 0; i < bytes.size(); ++i) {
                chunk += bytes.at(i);
                if ((cuts >> i & 1) == 0)
                    continue;
                for (const Framer::Piece &piece : framer.feed(std::exchange(chunk, {}))) {
                    if (piece.envelope)
                        found << hex(piece.bytes);
                }
            }
            QCOMPARE(found.join(", "), frames);
        }
    }

    void accountsForEveryByteOfNoise()
    {
        QRandomGenerator random(1);
        for (const Model &model : allModels()) {
            // The ends of lines are left out on purpose.
            if (model.format().isText)
                continue;
            QByteArray stream;
            for (int i = 0; i < 300; ++i) {
                for (int left = random.bounded(10); left > 0; --left)
                    stream += static_cast<char>(random.bounded(256));
                stream += model.codec->heartbeat(1);
            }
            QByteArray seen;
            int heartbeats = 0;
            for (const Framer::Piece &piece : Framer(*model.codec).feed(stream)) {
                seen += piece.bytes;
                heartbeats += piece.envelope && piece.bytes == model.codec->heartbeat(1) ? 1 : 0;
            }
            QCOMPARE(seen, stream);
            QCOMPARE(heartbeats, 300);
        }
    }
};

RACKPANEL_SUITE(FramerTest)

} // namespace rackpanel::test

#include "framer_test.moc"
