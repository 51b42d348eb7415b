#include "app/cli/output.h"

namespace rackpanel::cli {
namespace {

qsizetype terminalWidth(const QString &text)
{
    qsizetype width = 0;
    for (const char32_t character : text.toUcs4()) {
        const bool isWide = (character >= 0x2E80 && character < 0xA4D0)
                            || (character >= 0xAC00 && character < 0xD7A4)
                            || (character >= 0xFF01 && character <= 0xFF60) || character >= 0x1F300;
        if (!QChar::isMark(character) && QChar::category(character) != QChar::Other_Format)
            width += isWide ? 2 : 1;
    }
    return width;
}

} // namespace

QStringList tabulate(const QList<QStringList> &rows)
{
    QList<qsizetype> widths;
    for (const QStringList &row : rows) {
        widths.resize(std::max(widths.size(), row.size()));
        for (qsizetype column = 0; column < row.size(); ++column)
            widths[column] = std::max(widths[column], terminalWidth(row[column]));
    }
    QStringList lines;
    for (const QStringList &row : rows) {
        QString line;
        for (qsizetype column = 0; column < row.size(); ++column)
            line += row[column] + QString(widths[column] - terminalWidth(row[column]) + 2, ' ');
        while (line.endsWith(' '))
            line.chop(1);
        lines << line;
    }
    return lines;
}

} // namespace rackpanel::cli
