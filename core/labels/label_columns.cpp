#include "core/labels/label_columns.h"

#include "core/base/text.h"

#include <QRegularExpression>

namespace rackpanel {
namespace {

/// What a column's name says of it.
struct Heading
{
    enum class Role {
        Other,
        Device,
        Kind,
        Number,
        Label,
        Bare, ///< only a kind, so it holds that kind's numbers or its labels
    };

    Role role = Role::Other;
    std::optional<LabelKind> kind;
    bool isNew = false;
    bool isCurrent = false;
};

Heading headingOf(const QString &name)
{
    using enum Heading::Role;
    static const QRegularExpression separators(R"([\s_.:()-]+|(?=#))");
    static const QRegularExpression humps("([a-z])([A-Z])");
    QStringList words =
        nameKey(name.left(60).replace(humps, R"(\1 \2)")).split(separators, Qt::SkipEmptyParts);
    const auto take = [&words](const QStringList &any) {
        return words.removeIf([&any](const QString &word) { return any.contains(word); }) > 0;
    };
    const QString whole = words.join(' ');
    if (QStringList{"device", "device id", "device name", "switcher", "router", "matrix"}.contains(
            whole))
        return {Device};
    if (QStringList{"kind", "type", "port type", "direction", "i/o", "io", "in/out", "input/output"}
            .contains(whole))
        return {Kind};
    Heading heading{.isNew = take({"new"})};
    heading.isCurrent = take({"current", "old", "existing"});
    const bool isQualified = heading.isCurrent || heading.isNew;
    const bool isLabel = take({"label", "labels", "name", "names"});
    const bool isNumber = take({"number", "no", "nr", "num", "#"});
    const bool isPort = take({"port", "channel"});
    if (words.size() == 1)
        heading.kind = parseLabelKind(words.first());
    if (words.size() > (heading.kind ? 1 : 0))
        return {};
    if (isLabel || (isQualified && !isNumber && !isPort))
        heading.role = Label;
    else if (isNumber || isPort)
        heading.role = isQualified ? Other : Number;
    else if (heading.kind)
        heading.role = Bare;
    return heading;
}

/// Resolves each Bare heading: Number if a label column follows it, and otherwise Label.
QList<Heading> headingsOf(const QStringList &names)
{
    using enum Heading::Role;
    QList<Heading> headings;
    for (const QString &name : names)
        headings << headingOf(name);
    const bool hasPlainNumber = std::ranges::any_of(
        headings, [](const Heading &each) { return each.role == Number && !each.kind; });
    for (auto each = headings.begin(); each != headings.end(); ++each) {
        if (each->role != Bare)
            continue;
        const auto next = std::find_if(each + 1, headings.end(),
                                       [](const Heading &later) { return later.role != Other; });
        const bool isBeforeLabel = next != headings.end() && next->role == Label
                                   && (!next->kind || next->kind == each->kind);
        each->role = isBeforeLabel && !(hasPlainNumber && next->isNew) ? Number : Label;
    }
    return headings;
}

/// The nearest number to the left that suits the label, or else the first to the right.
qsizetype numberFor(const QList<Heading> &headings, qsizetype label)
{
    const auto suits = [&](qsizetype column) {
        const Heading &number = headings[column];
        return number.role == Heading::Role::Number
               && (!number.kind || !headings[label].kind || number.kind == headings[label].kind);
    };
    for (qsizetype column = label - 1; column >= 0; --column) {
        if (suits(column))
            return column;
    }
    for (qsizetype column = label + 1; column < headings.size(); ++column) {
        if (suits(column))
            return column;
    }
    return -1;
}

Result<LabelColumns> ownColumns(const QStringList &header)
{
    const QStringList keys = textsOf(header, nameKey);
    for (const QString name : {"device", "kind", "number", "label"}) {
        if (keys.count(name) > 1)
            return Error{Text::tr("there are two columns named \"%1\".").arg(name)};
    }
    LabelColumns::Series series{.number = keys.indexOf("number"), .label = keys.indexOf("label")};
    for (qsizetype column = 0; column < keys.size(); ++column) {
        if (QString(keys[column]).remove(' ').remove('_') == "newlabel")
            series.newLabel = column;
    }
    return LabelColumns{keys, keys.indexOf("device"), keys.indexOf("kind"), {series}};
}

} // namespace

std::optional<LabelKind> parseLabelKind(const QString &word)
{
    static const QHash<QString, LabelKind> kinds{
        {"input", LabelKind::Input},        {"in", LabelKind::Input},
        {"source", LabelKind::Input},       {"src", LabelKind::Input},
        {"output", LabelKind::Output},      {"out", LabelKind::Output},
        {"destination", LabelKind::Output}, {"dest", LabelKind::Output},
        {"dst", LabelKind::Output},         {"relay", LabelKind::Relay}};
    QString key = nameKey(word);
    if (key.endsWith('s'))
        key.chop(1);
    return kinds.contains(key) ? std::optional(kinds[key]) : std::nullopt;
}

bool LabelColumns::isOwnHeader(const QStringList &cells)
{
    const auto has = [&cells](const QString &name) {
        return std::ranges::count(cells, name, nameKey) > 0;
    };
    return has("device") && has("kind") && has("number") && has("label");
}

bool LabelColumns::isHeader(const QStringList &cells)
{
    return std::ranges::none_of(
               cells, [](const QString &cell) { return parseWholeNumber(cell).has_value(); })
           && std::ranges::count_if(cells, [](const QString &cell) {
                  return headingOf(cell).role != Heading::Role::Other;
              }) >= 2;
}

Error LabelColumns::unclear(const QString &cause) const
{
    QStringList named = names;
    named.removeAll(QString());
    return {Text::tr("the columns \"%1\" %2").arg(named.mid(0, 20).join(R"(", ")"), cause)};
}

Result<LabelColumns> LabelColumns::of(const QStringList &header, std::optional<LabelKind> titled)
{
    using enum Heading::Role;
    if (isOwnHeader(header))
        return ownColumns(header);
    const QList<Heading> headings = headingsOf(header);
    const auto columnOf = [&headings](Heading::Role role) {
        const auto found = std::ranges::find(headings, role, &Heading::role);
        return found == headings.end() ? -1 : found - headings.begin();
    };
    LabelColumns columns{header, columnOf(Device), columnOf(Kind)};
    if (std::ranges::count(headings, Device, &Heading::role) > 1
        || std::ranges::count(headings, Kind, &Heading::role) > 1)
        return columns.unclear(
            Text::tr("give the device or the kind twice. Remove or rename one."));
    for (qsizetype column = 0; column < headings.size(); ++column) {
        const Heading &heading = headings[column];
        const qsizetype number = heading.role == Label ? numberFor(headings, column) : -1;
        // Not a label column, or one without numbers, such as the source routed to each output.
        if (number < 0)
            continue;
        if (sameName(header[column], "new") && std::ranges::none_of(headings, &Heading::isCurrent))
            return columns.unclear(
                Text::tr(R"(do not say what is new. Name it "New label", or remove it.)"));
        std::optional<LabelKind> kind = heading.kind ? heading.kind : headings[number].kind;
        if (kind && columns.kind >= 0)
            return columns.unclear(Text::tr("give the kind twice. Remove or rename one."));
        if (!kind && columns.kind < 0) {
            // In "Input, New label", the second column has the kind of the first.
            const bool continues = heading.isNew && !columns.series.isEmpty()
                                   && columns.series.last().number == number;
            const auto lacksNew = [number](const Series &each) {
                return each.number == number && each.newLabel < 0;
            };
            kind = std::ranges::count_if(columns.series, lacksNew) > 1 ? std::nullopt
                   : continues                                         ? columns.series.last().kind
                                                                       : titled;
            if (!kind)
                return columns.unclear(
                    Text::tr(R"(do not say whether "%1" is of inputs, outputs or relays. )"
                             R"(Name it Input, Output or Relay, or add a column "kind".)")
                        .arg(header[column]));
        }
        auto series = std::ranges::find_if(columns.series, [&](const Series &each) {
            return each.kind == kind && each.number == number;
        });
        if (series == columns.series.end())
            series = columns.series.insert(series, {kind, number});
        if (const qsizetype other =
                std::exchange(heading.isNew ? series->newLabel : series->label, column);
            other >= 0)
            return columns.unclear(
                Text::tr(R"(have a label in both "%1" and "%2". Remove or rename one.)")
                    .arg(header[other], header[column]));
    }
    if (columns.series.isEmpty())
        return columns.unclear(Text::tr(
            R"(do not say which has the numbers and which the labels. Name them like "Number" and "Input".)"));
    if (titled && std::ranges::any_of(columns.series, [titled](const Series &each) {
            return each.kind && each.kind != titled;
        }))
        return columns.unclear(Text::tr(
            "are not all of the kind that the title above them names. Remove one or the other."));
    for (qsizetype column = 0; column < headings.size(); ++column) {
        if (headings[column].role == Other)
            columns.others << column;
        if (headings[column].role == Number && !headings[column].kind
            && std::ranges::count(columns.series, column, &Series::number) == 0)
            return columns.unclear(
                Text::tr("have a number in more than one. Remove or rename one."));
    }
    return columns;
}

} // namespace rackpanel
