#include "ui/setup/link_dialog.h"

#include "core/base/duration_text.h"
#include "core/base/text.h"
#include "ui/controller/presence_style.h"
#include "ui/widgets/plain_text.h"

#include <QFormLayout>
#include <QGroupBox>
#include <QTimer>
#include <QTreeWidget>

namespace rackpanel::ui {

namespace {

struct TimingRange
{
    int least;
    int most;
};
constexpr TimingRange timeoutRange{1, LineSettings::maxTimeoutMs};
constexpr TimingRange gapRange{0, LineSettings::maxGapMs};
constexpr TimingRange pollRange{0, LineSettings::maxPollMs};

/// A bare number is in milliseconds, as in the rack file.
Result<std::chrono::milliseconds> readTiming(TimingRange range, const QString &text)
{
    using std::chrono::milliseconds;
    const bool hasUnit = std::ranges::any_of(text, [](QChar each) { return each.isLetter(); });
    const std::optional<int> number =
        sameName(text, Text::tr("never")) ? 0 : parseWholeNumber(text);
    const std::optional<milliseconds> time = number    ? milliseconds(*number)
                                             : hasUnit ? parseFineTime(text)
                                                       : std::nullopt;
    if (!time || time->count() < range.least || time->count() > range.most)
        return Error{Text::tr("Write a time from %1 ms to %2.")
                         .arg(num(range.least), formatFineTime(milliseconds(range.most)))};
    return *time;
}

} // namespace

LinkDialog::LinkDialog(WindowController &controller, const QString &id, QWidget *parent)
    : EditDialog(tr("Link %1").arg(controller.state().device(id).link), controller, parent),
      m_handle(controller, id),
      m_opened(controller.config().links.at(controller.config().linkOf(id)).settings),
      m_machines(createTable(tr("Machines on the link"),
                             {tr("Device"), tr("Model"), tr("State"), tr("Reported type")}))
{
    auto *boxes = new QHBoxLayout;
    const auto addForm = [boxes](const QString &title) {
        auto *box = new QGroupBox(title);
        boxes->addWidget(box, 1 + 2 * boxes->count());
        return new QFormLayout(box);
    };
    QFormLayout *health = addForm(tr("Health"));
    for (const QString &name :
         {tr("Round trip"), tr("Frames sent"), tr("Frames received"), tr("Retries"),
          tr("Time-outs"), tr("Discarded bytes"), tr("Echoed frames")}) {
        m_figures << new PlainLabel({}, &Theme::text, PlainLabel::Overflow::Elide);
        m_figures.last()->setObjectName(name);
        health->addRow(name, m_figures.last());
    }

    QFormLayout *timing = addForm(tr("Timing"));
    const auto addField = [timing](const char *key, const QString &label,
                                   std::chrono::milliseconds value, TimingRange range,
                                   const QString &zero) {
        auto *field = new ReadField(key, tr("%1 ms").arg(value.count()),
                                    [range, zero](const QString &text) -> Result<QString> {
                                        const Result<std::chrono::milliseconds> time =
                                            readTiming(range, text);
                                        if (!time)
                                            return time.error();
                                        return time->count() == 0 ? zero : formatFineTime(*time);
                                    });
        timing->addRow(label, field);
        return field;
    };
    m_timeout = addField("timeout_ms", tr("&Time-out"), m_opened.timeout, timeoutRange, {});
    m_gap = addField("gap_ms", tr("&Gap between commands"), m_opened.gap, gapRange, tr("none"));
    m_poll = addField("poll_ms", tr("&Poll every"), m_opened.poll, pollRange, tr("never"));
    timing->addRow(new PlainLabel(
        tr("Without polling, front-panel changes and a unit that falls silent can go unseen."),
        &Theme::muted));

    body().addLayout(boxes);
    body().addWidget(m_machines);
    setEdit(tr("Save"), [this] { return entered(); });
    auto *ticker = new QTimer(this);
    const auto update = [this] {
        this->controller().seat().readHealth(m_handle.id(), this,
                                             std::bind_front(&LinkDialog::showHealth, this));
        showMachines();
    };
    ticker->callOnTimeout(this, update);
    ticker->start(500);
    connect(&m_handle, &DeviceHandle::gone, this, &QDialog::reject);
    update();
    resize(760, 440);
    setManualPage("setup.md#troubleshooting");
}

void LinkDialog::showHealth(const LineHealth &health)
{
    const QString roundTrip =
        health.roundTrip ? tr("%1 ms").arg(
            std::chrono::duration<double, std::milli>(*health.roundTrip).count(), 0, 'f', 1)
                         : tr("unknown");
    const QStringList figures{roundTrip,           num(health.sent),     num(health.received),
                              num(health.retries), num(health.timeouts), num(health.discardedBytes),
                              num(health.echoes)};
    for (qsizetype index = 0; index < figures.size(); ++index)
        m_figures.at(index)->setText(figures[index]);
}

void LinkDialog::showMachines()
{
    if (m_handle.isGone())
        return;
    const RackConfig &config = controller().config();
    int row = 0;
    for (const DeviceConfig &each : config.links.at(config.linkOf(m_handle.id())).devices) {
        const DeviceState &device = controller().state().device(each.id);
        const QString type = device.machineType
                                 ? tr("%1 (hex)").arg(hex(bytesOf({*device.machineType})))
                                 : tr("none");
        QTreeWidgetItem *item = row < m_machines->topLevelItemCount()
                                    ? m_machines->topLevelItem(row)
                                    : new QTreeWidgetItem(m_machines);
        const QStringList cells{each.title(), each.modelText(), styleOf(device.presence).text,
                                type};
        for (int column = 0; column < cells.size(); ++column)
            item->setText(column, cells[column]);
        ++row;
    }
}

Result<RoomEdit> LinkDialog::entered()
{
    const Result<std::chrono::milliseconds> timeout = readTiming(timeoutRange, m_timeout->text());
    const Result<std::chrono::milliseconds> gap = readTiming(gapRange, m_gap->text());
    const Result<std::chrono::milliseconds> poll = readTiming(pollRange, m_poll->text());
    if (!timeout || !gap || !poll) {
        (!timeout ? m_timeout : !gap ? m_gap : m_poll)->setFocus();
        return (!timeout ? timeout : !gap ? gap : poll).error();
    }
    return ofRack([=, id = m_handle.id(), old = m_opened](RackConfig &config) -> Result<> {
        const qsizetype link = config.linkOf(id);
        if (link < 0)
            return config.resolve(id).error();
        LineSettings &settings = config.links[link].settings;
        takeIfEdited(settings.timeout, old.timeout, *timeout);
        takeIfEdited(settings.gap, old.gap, *gap);
        takeIfEdited(settings.poll, old.poll, *poll);
        return {};
    });
}

} // namespace rackpanel::ui
