#include "ui/automation/schedule_dialog.h"

#include "core/base/text.h"
#include "ui/presets/step_dialog.h"
#include "ui/setup/background_service.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/plain_text.h"

#include <QCheckBox>
#include <QDateTimeEdit>
#include <QFormLayout>
#include <QPushButton>
#include <QTreeWidget>

namespace rackpanel::ui {
namespace {

class EntryForm : public QFormLayout
{
public:
    EntryForm(const WindowController &controller, const ScheduleEntry &entry)
        : m_entry(entry), m_preset(createPresetBox(controller, entry.recall))
    {
        m_at->setObjectName("at");
        m_at->setDisplayFormat(entry.at.second() == 0 ? "HH:mm" : "HH:mm:ss");
        m_at->setTime(entry.at);
        m_once->setChecked(entry.date.isValid());
        m_date->setAccessibleName(Text::tr("Date"));
        m_date->setDisplayFormat("yyyy-MM-dd");
        m_date->setCalendarPopup(true);
        m_date->setDate(entry.date.isValid() ? entry.date : QDate::currentDate());
        m_date->setEnabled(m_once->isChecked());
        connect(m_once, &QCheckBox::toggled, m_date, &QWidget::setEnabled);
        auto *days = new QHBoxLayout;
        for (int day = Qt::Monday; day <= Qt::Sunday; ++day) {
            auto *box = new QCheckBox(QLocale().dayName(day, QLocale::ShortFormat));
            box->setChecked(entry.days.isEmpty() || entry.days.contains(day));
            box->setDisabled(m_once->isChecked());
            connect(m_once, &QCheckBox::toggled, box, &QWidget::setDisabled);
            days->addWidget(m_days[day] = box);
        }
        m_enabled->setChecked(entry.enabled);
        addRow(Text::tr("&Recall"), m_preset);
        addRow(Text::tr("&At"), m_at);
        addRow(Text::tr("Every"), days);
        addRow(m_once, m_date);
        addRow(m_enabled);
    }

    Result<ScheduleEntry> entered() const
    {
        ScheduleEntry entry{.at = m_at->time(),
                            .date = m_once->isChecked() ? m_date->date() : QDate(),
                            .recall = m_preset->currentData().toString(),
                            .enabled = m_enabled->isChecked(),
                            .origin = m_entry.origin};
        if (entry.recall.isEmpty())
            return Error{Text::tr("There is no preset to recall yet.")};
        for (const auto &[day, box] : m_days.asKeyValueRange()) {
            if (box->isChecked() && !m_once->isChecked())
                entry.days.insert(day);
        }
        if (entry.days.isEmpty() && !m_once->isChecked())
            return Error{Text::tr("Tick at least one day.")};
        if (entry.days == ChannelSet::upTo(Qt::Sunday))
            entry.days = {};
        return entry;
    }

private:
    ScheduleEntry m_entry;
    QComboBox *m_preset;
    QTimeEdit *m_at = new WheelProof<QTimeEdit>;
    QMap<int, QCheckBox *> m_days;
    QCheckBox *m_once = new QCheckBox(Text::tr("&Only on"));
    QDateEdit *m_date = new WheelProof<QDateEdit>;
    QCheckBox *m_enabled = new QCheckBox(Text::tr("&Switched on"));
};

} // namespace

ScheduleDialog::ScheduleDialog(WindowController &controller, QWidget *parent)
    : Dialog(tr("Schedule"), parent),
      m_controller(controller),
      m_table(createTable(
          tr("Entries"), {tr("At"), tr("Days"), tr("Recalls"), tr("Next run"), tr("Last result")})),
      m_paused(new QCheckBox(tr("&Pause the whole schedule")))
{
    m_table->setObjectName("entries");
    auto *warning = new PlainLabel({}, &Theme::staged);
    warning->setObjectName("unattended");
    body().addWidget(m_table, 1);
    body().addWidget(m_paused);
    body().addWidget(warning);
    if (runsInBackground(controller))
        warning->hide();
    else
        warning->showText(tr("Nothing is set up to run in the background, so the schedule is kept "
                             "only while a window or rackctl serve holds the rack. See Rack > "
                             "Keep Running in the Background."));
    const auto add = [this](const QString &text, const std::function<void()> &act) {
        connect(buttons().addButton(text, QDialogButtonBox::ActionRole), &QPushButton::clicked,
                this, act);
    };
    const auto editCurrent = [this] {
        if (current())
            editEntry(current());
    };
    add(tr("&Add…"), [this] { editEntry({}); });
    add(tr("&Edit…"), editCurrent);
    add(tr("&Remove"), [this] { check(replace(current(), {})); });
    buttons().addButton(QDialogButtonBox::Close);
    connect(m_table, &QTreeWidget::doubleClicked, this, editCurrent);
    connect(m_paused, &QCheckBox::clicked, this, [this](bool on) {
        m_controller.seat().request(requests::Pause{on}, this, [this](const Result<> &saved) {
            check(saved);
            showEntries();
        });
    });
    connect(&controller.seat(), &Seat::configChanged, this, &ScheduleDialog::showEntries);
    connect(&controller.seat(), &Seat::scheduleChanged, this, &ScheduleDialog::showEntries);
    connect(&controller.seat().presets(), &PresetLibrary::changed, this,
            &ScheduleDialog::showEntries);
    showEntries();
    resize(780, 380);
}

void ScheduleDialog::showEntries()
{
    const int row = m_table->currentIndex().row();
    const ScheduleState &state = m_controller.seat().schedule();
    const QList<ScheduleEntry> &entries = m_controller.config().schedule;
    const bool isSameList = m_table->topLevelItemCount() == entries.size();
    m_table->clear();
    for (qsizetype index = 0; index < entries.size(); ++index) {
        const ScheduleEntry &entry = entries[index];
        const auto [next, last] = state.entries.value(index);
        const QString fault =
            m_controller.preflight(m_controller.seat().presets().index().findForRack(entry.recall))
                .error()
                .text;
        const QString outlook = !entry.enabled     ? tr("switched off")
                                : !next            ? tr("over")
                                : !fault.isEmpty() ? tr("Will fail. %1").arg(fault)
                                : state.paused     ? tr("paused")
                                               : next->toLocalTime().toString("ddd d MMM HH:mm");
        auto *item = new QTreeWidgetItem(m_table, {entry.timeText(), entry.daysText(),
                                                   printable(entry.recall), printable(outlook),
                                                   printable(last)});
        item->setToolTip(3, toolTipText(outlook));
        item->setToolTip(4, toolTipText(last));
        if (next && !fault.isEmpty())
            item->setForeground(3, Theme(palette()).failed);
    }
    if (isSameList)
        m_table->setCurrentItem(m_table->topLevelItem(row));
    m_paused->setChecked(state.paused);
}

std::optional<ScheduleEntry> ScheduleDialog::current() const
{
    const int row = m_table->currentIndex().row();
    return row < 0 ? std::nullopt : std::optional(m_controller.config().schedule.at(row));
}

void ScheduleDialog::editEntry(const std::optional<ScheduleEntry> &old)
{
    auto *dialog = new Dialog(old ? tr("Edit Entry") : tr("Add Entry"), this);
    auto *form = new EntryForm(m_controller, old.value_or(ScheduleEntry{.at = {8, 0}}));
    dialog->body().addLayout(form);
    dialog->setWork(tr("Save"), [this, form, old] {
        const Result<ScheduleEntry> entry = form->entered();
        return entry ? replace(old, *entry) : entry.error();
    });
    dialog->open();
}

Result<> ScheduleDialog::replace(const std::optional<ScheduleEntry> &old,
                                 const std::optional<ScheduleEntry> &entry)
{
    if (!old && !entry)
        return Error{tr("Select an entry first.")};
    return m_controller.seat().edit([&](RackConfig &config) -> Result<> {
        QList<ScheduleEntry> &entries = config.schedule;
        const auto isSame = [&old](const ScheduleEntry &each) {
            return old && each.key() == old->key();
        };
        // Match the line number first, since identical entries may have different comments.
        auto place = std::ranges::find_if(entries, [&](const ScheduleEntry &each) {
            return isSame(each) && each.origin.line == old.value_or(each).origin.line;
        });
        if (place == entries.end())
            place = std::ranges::find_if(entries, isSame);
        if (old && place == entries.end())
            return Error{tr("Someone has changed that entry meanwhile.")};
        if (!old && entries.size() == ScheduleEntry::maxEntries)
            return Error{tr("A schedule may have %1 entries at most.").arg(entries.size())};
        if (old)
            place = entries.erase(place);
        if (entry)
            entries.insert(place, *entry);
        return {};
    });
}

} // namespace rackpanel::ui
