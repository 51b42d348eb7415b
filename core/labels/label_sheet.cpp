#include "core/labels/label_sheet.h"

#include "core/base/csv.h"
#include "core/base/text.h"
#include "core/labels/label_columns.h"

namespace rackpanel {
namespace {

bool isTitle(const CsvRow &row)
{
    const QString all = row.cells.join(QString());
    return row.cells.contains(all) && !parseWholeNumber(all);
}

/// The kind that a title such as "Inputs" or "OUTPUT LABELS:" names.
std::optional<LabelKind> kindInTitle(const CsvRow &row)
{
    const QStringList words = nameKey(row.cells.join(' ').remove(':')).split(' ');
    const bool isPlain =
        words.size() == 1 || (words.size() == 2 && (words[1] == "labels" || words[1] == "names"));
    return isPlain ? parseLabelKind(words.first()) : std::nullopt;
}

Result<> addEntries(QList<LabelSheet::Entry> &entries, const CsvRow &row,
                    const LabelColumns &columns)
{
    if (!row.cells.mid(columns.names.size()).join(QString()).trimmed().isEmpty())
        return Error{Text::tr("the row has more cells than the header. Put text that contains the "
                              "separator in double quotes.")};
    const bool isSideBySide = columns.series.size() > 1;
    for (const LabelColumns::Series &series : columns.series) {
        for (const qsizetype column : {columns.device, columns.kind, series.number, series.label}) {
            if (column >= row.cells.size() && !isSideBySide)
                return Error{
                    Text::tr("the row ends before its \"%1\" cell.").arg(columns.names[column])};
        }
        const QString fresh = row.cells.value(series.newLabel);
        const QString label = fresh.isEmpty() ? row.cells.value(series.label) : fresh;
        // Skip an empty cell in the shorter of two lists, or in a lone "new label" column.
        if (label.isEmpty() && (isSideBySide || series.label < 0))
            continue;
        const std::optional<LabelKind> kind =
            series.kind ? series.kind : parseLabelKind(row.cells.value(columns.kind));
        if (!kind)
            return Error{Text::tr("\"%1\" is not a kind. Choose from: input, output, relay.")
                             .arg(row.cells.value(columns.kind))};
        entries.append(
            {row.line,
             columns.device < 0 ? std::nullopt : std::optional(row.cells.value(columns.device)),
             *kind, row.cells.value(series.number), label});
    }
    return {};
}

/// Whether an "input" column beside the outputs seems to hold their routes, and not input labels.
bool mayBeRoutes(const LabelColumns::Series &inputs, const LabelColumns &columns,
                 const QList<LabelSheet::Entry> &entries, bool hasInputsAlready)
{
    QStringList labels;
    for (const LabelSheet::Entry &entry : entries) {
        if (entry.kind == LabelKind::Input && !entry.label.isEmpty())
            labels << nameKey(entry.label);
    }
    const auto isRoute = [](const QString &label) {
        constexpr int mostInputs = 16;
        return parseWholeNumber(label).value_or(mostInputs + 1) <= mostInputs || label == "off"
               || label == "-";
    };
    if (!labels.isEmpty() && std::ranges::all_of(labels, isRoute))
        return true;
    const bool followsOutputs =
        std::ranges::any_of(columns.series, [&inputs](const LabelColumns::Series &each) {
            return each.kind == LabelKind::Output && each.number == inputs.number
                   && &each < &inputs;
        });
    const QString name = nameKey(columns.names.value(inputs.label));
    return followsOutputs
           && (hasInputsAlready || labels.removeDuplicates() > 0 || name.contains("source")
               || name.contains("src") || name.contains("current"));
}

Result<> checkIsNoRouting(const LabelColumns &columns, const QList<LabelSheet::Entry> &entries,
                          const LabelSheet &earlier)
{
    const bool hasInputs =
        std::ranges::count(earlier.entries, LabelKind::Input, &LabelSheet::Entry::kind) > 0;
    for (const LabelColumns::Series &series : columns.series) {
        if (series.kind == LabelKind::Input && mayBeRoutes(series, columns, entries, hasInputs))
            return columns.unclear(
                Text::tr(
                    R"(may have routes under "%1", and not labels. Remove it, or give the inputs a table of their own.)")
                    .arg(columns.names[std::max(series.label, series.newLabel)]));
    }
    return {};
}

/// For a file with no header, and rows such as "Input, 1, Lectern". It gets the header that it
/// lacks.
Result<QList<CsvRow>> readBareRows(const QString &text, const QString &file)
{
    const auto isLabelRow = [](const QStringList &cells) {
        return cells.size() >= 3 && parseLabelKind(cells[0]) && parseWholeNumber(cells[1]);
    };
    Result<QList<CsvRow>> rows = readTable(text, isLabelRow, file);
    if (!rows || rows->isEmpty())
        return rows;
    // What stands above the first good row is a title, or else a bad row.
    if (!rows->first().cells.isEmpty() && !isTitle(rows->first()))
        rows->prepend({});
    rows->insert(1, {rows->at(1).line, {"kind", "number", "label"}});
    return rows;
}

} // namespace

Result<LabelSheet> readLabelTables(const QString &text, const QString &file)
{
    Result<QList<CsvRow>> found = readTable(text, LabelColumns::isOwnHeader, file);
    if (found && found->isEmpty())
        found = readTable(text, LabelColumns::isHeader, file);
    if (found && found->isEmpty())
        found = readBareRows(text, file);
    if (!found)
        return found.error();
    if (found->isEmpty())
        return Error{
            Text::tr(
                R"(%1, line 1: no header was found; the file begins with "%2". One row must name the )"
                R"(columns, such as "device, kind, number, label" or "number, input, output".)")
                .arg(file, text.trimmed().section('\n', 0, 0).left(100))};
    const QList<CsvRow> &rows = *found;
    const auto at = [&file](const CsvRow &row, const Error &cause) {
        return Error{Text::tr("%1, line %2: %3").arg(file, num(row.line), cause.text)};
    };
    const auto startsTable = [&rows](qsizetype index) {
        return index < rows.size() && LabelColumns::isHeader(rows[index].cells);
    };
    LabelSheet sheet{file};
    for (qsizetype index = 1; index < rows.size();) {
        const CsvRow &header = rows[index];
        const Result<LabelColumns> columns =
            LabelColumns::of(header.cells, kindInTitle(rows[index - 1]));
        if (!columns)
            return at(header, columns.error());
        QList<LabelSheet::Entry> entries;
        QMap<qsizetype, QStringList> others;
        if (columns->device < 0 && isTitle(rows[index - 1]))
            sheet.extraTexts.append(
                {rows[index - 1].line, {rows[index - 1].cells.join(QString())}});
        for (++index; index < rows.size() && !startsTable(index); ++index) {
            if (isTitle(rows[index]) && startsTable(index + 1))
                continue;
            if (const Result<> added = addEntries(entries, rows[index], *columns); !added)
                return at(rows[index], added.error());
            for (const qsizetype column :
                 columns->device < 0 ? columns->others : QList<qsizetype>())
                others[column] << rows[index].cells.value(column);
        }
        for (const QStringList &cells : std::as_const(others))
            sheet.extraTexts.append({header.line, cells});
        if (const Result<> clear = checkIsNoRouting(*columns, entries, sheet); !clear)
            return at(header, clear.error());
        sheet.entries += entries;
    }
    return sheet;
}

} // namespace rackpanel
