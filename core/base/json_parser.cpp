#include "core/base/encoding.h"
#include "core/base/json.h"
#include "core/base/text.h"

#include <QRegularExpression>
#include <QSet>

namespace rackpanel {
namespace {

class JsonParser
{
public:
    JsonParser(QString text, QString file) : m_text(std::move(text)), m_file(std::move(file)) {}

    Result<Json> parse()
    {
        Json root;
        skipSpace(root.commentsBefore);
        if (atEnd())
            fail(Text::tr("the file is empty."));
        parseValue(root, 0);
        skipSpace(root.commentsAfter);
        if (!atEnd())
            fail(Text::tr("there is more text after the closing bracket."));
        if (m_error)
            return *m_error;
        return root;
    }

private:
    static constexpr int maxDepth = 32;
    static constexpr int maxValues = 250'000;

    bool atEnd() const { return m_error || m_position >= m_text.size(); }
    QChar peek() const { return atEnd() ? QChar() : m_text[m_position]; }
    int column() const { return static_cast<int>(m_position - m_lineStart + 1); }

    QChar take()
    {
        const QChar character = peek();
        if (!atEnd())
            ++m_position;
        if (character == '\n') {
            ++m_line;
            m_lineStart = m_position;
        }
        return character;
    }

    bool takeIf(QChar character) { return peek() == character && take() == character; }

    void fail(const QString &cause)
    {
        if (!m_error)
            m_error = Error{Text::tr("%1, line %2, column %3: %4")
                                .arg(m_file, num(m_line), num(column()), cause)};
    }

    void expected(const QString &what)
    {
        if (atEnd())
            fail(Text::tr("the file ends too early: expected %1.").arg(what));
        else if (QStringView(u"“”„‘’'").contains(peek()))
            fail(Text::tr("JSON needs straight double quotes (\"), not %1.").arg(peek()));
        else
            fail(Text::tr("expected %1, found \"%2\".")
                     .arg(what, m_text.mid(m_position, 12).section('\n', 0, 0)));
    }

    void skipSpace(QStringList &comments, bool thisLineOnly = false)
    {
        for (;;) {
            while (peek().isSpace() && !(thisLineOnly && peek() == '\n'))
                take();
            const QStringView opening =
                atEnd() ? QStringView() : QStringView(m_text).mid(m_position, 2);
            const bool isBlock = opening == u"/*";
            if (!isBlock && opening != u"//" && !opening.startsWith('#'))
                return;
            qsizetype end =
                isBlock ? m_text.indexOf("*/", m_position + 2) : m_text.indexOf('\n', m_position);
            if (isBlock && end < 0)
                fail(Text::tr("this comment is never closed."));
            end = end < 0 ? m_text.size() : end + (isBlock ? 2 : 0);
            comments << m_text.mid(m_position, end - m_position);
            while (!atEnd() && m_position < end)
                take();
        }
    }

    void parseValue(Json &json, int depth)
    {
        if (json.line == 0) {
            json.line = m_line;
            json.column = column();
        }
        if (depth > maxDepth || ++m_values > maxValues) {
            fail(Text::tr("a file may hold %1 values, nested %2 deep, at most.")
                     .arg(num(maxValues), num(maxDepth)));
        } else if (peek() == '{' || peek() == '[') {
            json.type = take() == '{' ? Json::Type::Object : Json::Type::Array;
            parseChildren(json, depth);
        } else if (peek() == '"') {
            json.type = Json::Type::String;
            json.text = parseString();
        } else {
            parseWord(json);
        }
    }

    void parseChildren(Json &parent, int depth)
    {
        const bool isObject = parent.type == Json::Type::Object;
        const QChar closing = isObject ? '}' : ']';
        QSet<QString> keys;
        for (bool separated = true; !m_error;) {
            Json child;
            skipSpace(child.commentsBefore);
            separated = separated || takeIf(',');
            skipSpace(child.commentsBefore);
            if (takeIf(closing)) {
                parent.commentsInside = child.commentsBefore;
                return;
            }
            if (!separated)
                expected(Text::tr("a comma or %1").arg(closing));
            if (isObject)
                parseKey(child, keys);
            parseValue(child, depth + 1);
            skipSpace(child.commentsAfter, true);
            separated = takeIf(',');
            skipSpace(child.commentsAfter, true);
            parent.children.push_back(std::move(child));
        }
    }

    void parseKey(Json &child, QSet<QString> &keys)
    {
        child.line = m_line;
        child.column = column();
        if (peek() != '"')
            expected(Text::tr("a key in double quotes"));
        child.key = parseString();
        const qsizetype before = keys.size();
        keys.insert(nameKey(child.key));
        if (keys.size() == before)
            fail(Text::tr("the key \"%1\" is given twice.").arg(child.key));
        skipSpace(child.commentsBefore);
        if (!takeIf(':'))
            expected(Text::tr("a colon"));
        skipSpace(child.commentsBefore);
    }

    QString parseString()
    {
        QString text;
        take();
        while (!takeIf('"')) {
            if (atEnd() || peek() == '\n') {
                fail(Text::tr("the closing quote is missing."));
                break;
            }
            text += takeIf('\\') ? parseEscape() : take();
        }
        if (!text.isValidUtf16())
            fail(Text::tr("a \\u escape gives half of a character."));
        return text;
    }

    QChar parseEscape()
    {
        static const QRegularExpression fourDigits("^u[0-9a-fA-F]{4}$");
        if (const qsizetype index = QStringView(u"\"\\/bfnrt").indexOf(peek()); index >= 0) {
            take();
            return QStringView(u"\"\\/\b\f\n\r\t")[index];
        }
        const QString escape = m_text.mid(m_position, 5);
        if (!fourDigits.match(escape).hasMatch()) {
            fail(Text::tr("a backslash in text must be written twice."));
            return {};
        }
        m_position += escape.size();
        return QChar(escape.mid(1).toUShort(nullptr, 16));
    }

    void parseWord(Json &json)
    {
        static const QRegularExpression number(R"(^-?[0-9]+(\.[0-9]+)?(e[+-]?[0-9]+)?$)");
        const qsizetype start = m_position;
        while (peek().isLetterOrNumber() || QStringView(u"+-.").contains(peek()))
            take();
        json.text = m_text.mid(start, m_position - start).toLower();
        if (json.text == "true" || json.text == "false") {
            json.type = Json::Type::Bool;
        } else if (number.match(json.text).hasMatch()) {
            json.type = Json::Type::Number;
        } else if (json.text != "null") {
            m_position = start;
            expected(Text::tr("a number, or text in double quotes"));
        }
    }

    QString m_text;
    QString m_file;
    qsizetype m_position = 0;
    qsizetype m_lineStart = 0;
    int m_line = 1;
    int m_values = 0;
    std::optional<Error> m_error;
};

} // namespace

Result<Json> parseJson(const QByteArray &bytes, const QString &file, const QString &encoding)
{
    const Result<QString> text = decodeText(bytes, file, encoding);
    if (!text)
        return text.error();
    return JsonParser(*text, file).parse();
}

} // namespace rackpanel
