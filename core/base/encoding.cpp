#include "core/base/encoding.h"

#include "core/base/text.h"

#include <QRegularExpression>
#include <QStringDecoder>

namespace rackpanel {
namespace {

std::optional<QString> decodeAs(QStringConverter::Encoding encoding, QByteArrayView bytes)
{
    QStringDecoder decoder(encoding, QStringConverter::Flag::Stateless);
    QString text = decoder(bytes);
    return decoder.hasError() ? std::nullopt : std::optional(text);
}

/// Latin-1 except for 32 characters. QStringDecoder supports it only in builds with ICU.
QString fromWindows1252(const QByteArray &bytes)
{
    constexpr QStringView upper = u"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
    QString text = QString::fromLatin1(bytes.constData(), bytes.size());
    for (QChar &character : text) {
        if (character.unicode() >= 0x80 && character.unicode() < 0xA0)
            character = upper[character.unicode() - 0x80];
    }
    return text;
}

std::optional<QStringConverter::Encoding> wideEncoding(const QByteArray &bytes)
{
    if (const auto marked = QStringConverter::encodingForData(bytes))
        return marked == QStringConverter::Utf8 ? std::nullopt : marked;
    // Our keys and headers are ASCII, so unmarked UTF-16 has a zero in every other byte of them.
    std::array<qsizetype, 2> zeros{};
    const qsizetype sample = std::min<qsizetype>(bytes.size(), 256);
    for (qsizetype index = 0; index < sample; ++index)
        zeros.at(index % 2) += bytes[index] == '\0' ? 1 : 0;
    if (std::abs(zeros[0] - zeros[1]) * 8 <= sample)
        return std::nullopt;
    return zeros[1] > zeros[0] ? QStringConverter::Utf16LE : QStringConverter::Utf16BE;
}

/// Western words have few accented letters in a row, while Cyrillic, Greek, Hebrew or Chinese in a
/// code page of their own have little else.
bool looksWestern(const QByteArray &line)
{
    constexpr int foreignRun = 4;
    int run = 0;
    return std::ranges::all_of(line, [&run](char byte) {
        run = static_cast<uchar>(byte) > 0xA0 ? run + 1 : 0;
        return run < foreignRun;
    });
}

/// Whether a line that is not valid UTF-8 still contains a UTF-8 character. Sequences that occur by
/// chance in Windows-1252 words, as at the end of „Gruß“ or “IRMÃ”, do not count.
bool hasUtf8Character(const QByteArray &line)
{
    static const QRegularExpression telltale(
        R"((?<![A-Z]{2})[\xC2\xC3][\x80-\xBF]|\xC3[\x80-\x84\x86-\x91\x98-\x9F\xA1-\xBA])"
        R"(|\xE2[\x80-\xBF]{2}|\xF0[\x80-\xBF]{3})"
        R"(|[a-z][\xC4-\xDE][\x80-\xBF]|[\xC4\xC5][\x80-\x90\x98-\x9F\xA1-\xBA][a-z])"
        R"(|([\xC4-\xDF][\x80-\xBF]|[\xE0-\xEF][\x80-\xBF]{2}){2})");
    return telltale.match(QString::fromLatin1(line)).hasMatch();
}

Result<QString> decodeNarrow(const QByteArray &bytes, const QString &file)
{
    if (const auto text = decodeAs(QStringConverter::Utf8, bytes))
        return *text;
    int badLine = 0;
    int number = 0;
    bool hasUtf8 = bytes.startsWith("\xEF\xBB\xBF");
    for (const QByteArray &line :
         QByteArray(bytes).replace("\r\n", "\n").replace('\r', '\n').split('\n')) {
        ++number;
        if (const auto text = decodeAs(QStringConverter::Utf8, line)) {
            hasUtf8 |= text->size() != line.size();
            continue;
        }
        if (!looksWestern(line))
            return Error{Text::tr("%1, line %2: the text is neither UTF-8 nor Western European "
                                  "(Windows-1252). Save the file as UTF-8.")
                             .arg(file, num(number))};
        hasUtf8 |= hasUtf8Character(line);
        if (badLine == 0)
            badLine = number;
    }
    const QString text = fromWindows1252(bytes);
    if (hasUtf8 || text.contains(QChar::ReplacementCharacter))
        return Error{Text::tr("%1, line %2: the file mixes encodings, or has one that cannot be "
                              "told. Save it as UTF-8.")
                         .arg(file, num(badLine))};
    return text;
}

} // namespace

Result<QString> decodeText(const QByteArray &bytes, const QString &file)
{
    Result<QString> text;
    if (const auto encoding = wideEncoding(bytes)) {
        const auto wide = decodeAs(*encoding, bytes);
        if (!wide || bytes.size() % 2 != 0 || !wide->isValidUtf16())
            return Error{Text::tr("%1: the UTF-16 text is damaged or cut short.").arg(file)};
        text = *wide;
    } else {
        text = decodeNarrow(bytes, file);
    }
    if (!text)
        return text;
    if (text->contains(QChar::Null))
        return Error{Text::tr("%1 is not a text file.").arg(file)};
    while (text->startsWith(QChar::ByteOrderMark))
        text->remove(0, 1);
    return withLineFeeds(*text);
}

QString withLineFeeds(QString text)
{
    // Converting to Windows line ends twice leaves CR CR LF.
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', '\n');
}

} // namespace rackpanel
