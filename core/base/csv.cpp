#include "core/base/csv.h"

#include "core/base/text.h"

#include <algorithm>

namespace rackpanel {
namespace {

/// Leading and trailing spaces need one too, or readTable() would trim them.
bool needsApostrophe(QStringView text)
{
    while (text.startsWith('\''))
        text = text.sliced(1);
    return !text.isEmpty()
           && (QStringView(u"=+-@＝＋－＠").contains(text.front()) || text.front().isSpace()
               || text.back().isSpace());
}

QString cellValue(const QString &cell)
{
    return cell.startsWith('\'') && needsApostrophe(cell) ? cell.sliced(1) : cell.trimmed();
}

class CsvScanner
{
public:
    CsvScanner(QStringView text, QChar separator) : m_text(text), m_separator(separator) {}

    bool atEnd() const { return m_position >= m_text.size(); }
    int line() const { return m_line; }

    /// Empty if a quote is left open.
    std::optional<CsvRow> row()
    {
        CsvRow found{m_line};
        for (;;) {
            const std::optional<QString> next = cell();
            if (!next)
                return std::nullopt;
            found.cells << cellValue(*next);
            if (atEnd() || m_text[m_position++] == '\n') {
                ++m_line;
                return found;
            }
        }
    }

private:
    QStringView bare()
    {
        const qsizetype start = m_position;
        while (!atEnd() && m_text[m_position] != m_separator && m_text[m_position] != '\n')
            ++m_position;
        return m_text.sliced(start, m_position - start).trimmed();
    }

    std::optional<QString> cell()
    {
        const qsizetype start = m_position;
        const QStringView plain = bare();
        if (!plain.startsWith('"'))
            return plain.toString();
        const qsizetype plainEnd = m_position;
        QString text;
        for (m_position = m_text.indexOf('"', start) + 1;; ++m_position) {
            const qsizetype quote = m_text.indexOf('"', m_position);
            if (quote < 0)
                return std::nullopt;
            text += m_text.sliced(m_position, quote - m_position);
            m_position = quote + 1;
            if (atEnd() || m_text[m_position] != '"')
                break;
            text += '"';
        }
        if (bare().isEmpty()) {
            m_line += static_cast<int>(text.count('\n'));
            return text;
        }
        // Typed by hand, as in: "Main" camera
        return m_position == plainEnd ? std::optional(plain.toString()) : std::nullopt;
    }

    QStringView m_text;
    QChar m_separator;
    qsizetype m_position = 0;
    int m_line = 1;
};

Result<QList<CsvRow>> readRows(CsvScanner &scanner, QList<CsvRow> rows, const QString &file)
{
    while (!scanner.atEnd()) {
        const int line = scanner.line();
        const std::optional<CsvRow> row = scanner.row();
        if (!row)
            return Error{
                Text::tr("%1, line %2: a quote is opened and not closed.").arg(file, num(line))};
        if (!row->cells.join(QString()).trimmed().isEmpty())
            rows << *row;
    }
    return rows;
}

} // namespace

Result<QList<CsvRow>> readTable(const QString &text,
                                const std::function<bool(const QStringList &)> &isHeader,
                                const QString &file)
{
    constexpr int lastHeaderLine = 100;
    QString separators = ",;\t";
    if (const QString first = text.left(8).remove('"');
        first.startsWith("sep=", Qt::CaseInsensitive) && first.size() > 4 && first[4] != '\n')
        separators.prepend(first[4]);
    for (const QChar separator : std::as_const(separators)) {
        CsvScanner scanner(text, separator);
        for (CsvRow above; !scanner.atEnd() && scanner.line() <= lastHeaderLine;) {
            const std::optional<CsvRow> row = scanner.row();
            if (!row)
                break;
            if (isHeader(row->cells))
                return readRows(scanner, {above, *row}, file);
            if (!row->cells.join(QString()).isEmpty())
                above = *row;
        }
    }
    return QList<CsvRow>();
}

QString toCsvLine(const QStringList &cells)
{
    QStringList written;
    for (QString cell : cells) {
        if (needsApostrophe(cell))
            cell.prepend('\'');
        const bool needsQuotes =
            cell != cell.trimmed() || std::ranges::any_of(std::as_const(cell), [](QChar each) {
                return QStringView(u",;\t\"\r\n").contains(each);
            });
        written << (needsQuotes ? '"' + cell.replace('"', "\"\"") + '"' : cell);
    }
    return written.join(',') + '\n';
}

} // namespace rackpanel
