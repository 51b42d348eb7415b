#include "core/base/encoding.h"

#include "core/base/text.h"

#include <QStringDecoder>

namespace rackpanel {

Result<QString> decodeText(const QByteArray &bytes, const QString &file, const QString &encoding)
{
    const std::optional<QStringConverter::Encoding> marked =
        QStringConverter::encodingForData(bytes);
    const QString name = marked               ? QStringConverter::nameForEncoding(*marked)
                         : encoding.isEmpty() ? "UTF-8"
                                              : encoding;
    QStringDecoder decoder(name.toUtf8().constData());
    if (!decoder.isValid())
        return Error{Text::tr("\"%1\" is not an encoding that is known here.").arg(name)};
    QString text = decoder(bytes);
    // A decoder says nothing of a character that the end of the file has cut off.
    const bool isCut = !text.isValidUtf16() || (name == "UTF-8" && !bytes.isValidUtf8())
                       || (name.startsWith("UTF-16") && bytes.size() % 2 != 0);
    while (text.startsWith(QChar::ByteOrderMark))
        text.remove(0, 1);
    text = withLineFeeds(text);
    const qsizetype flaw =
        text.indexOf(decoder.hasError() || isCut ? QChar::ReplacementCharacter : QChar::Null);
    if (flaw < 0 && !isCut)
        return text;
    return Error{Text::tr("%1, line %2: this is not %3 text.")
                     .arg(file, num(text.left(flaw).count('\n') + 1), name)};
}

bool isEncoding(const QString &name)
{
    return QStringDecoder(name.toUtf8().constData()).isValid();
}

QString withLineFeeds(QString text)
{
    // Converting to Windows line ends twice leaves CR CR LF.
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', '\n');
}

} // namespace rackpanel
