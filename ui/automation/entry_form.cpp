#include "ui/automation/entry_form.h"

#include "core/base/duration_text.h"
#include "ui/presets/step_dialog.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/plain_text.h"
#include "ui/widgets/read_field.h"

#include <QCheckBox>
#include <QHBoxLayout>

namespace rackpanel::ui {

namespace {

Result<std::chrono::seconds> readLate(const QString &text)
{
    return text.isEmpty() ? std::chrono::seconds() : parseLate(text);
}

Result<QString> lateReading(const QString &text)
{
    const Result<std::chrono::seconds> late = readLate(text);
    if (!late)
        return late.error();
    return late->count() == 0 ? EntryForm::tr("A run that is missed by over a minute is skipped")
                              : EntryForm::tr("A missed run is still made, up to %1 late")
                                    .arg(formatDuration(*late));
}

} // namespace

EntryForm::EntryForm(const WindowController &controller, const ScheduleEntry &entry)
    : m_entry(entry),
      m_preset(createPresetBox(controller, entry.recall)),
      m_at(createTimeOfDayField("at", entry.at)),
      m_once(new QCheckBox(tr("&Only on"))),
      m_date(new DateField("date", entry.date)),
      m_from(new DateField("from", entry.from, tr("No first day"))),
      m_until(new DateField("until", entry.until, tr("No last day"))),
      m_onHolidays(new ComboBox),
      m_late(
          new ReadField("late", entry.late ? formatDuration(*entry.late) : QString(), lateReading)),
      m_enabled(new QCheckBox(tr("&Enabled")))
{
    m_once->setChecked(entry.date.isValid());
    m_date->edit().setAccessibleName(tr("Date"));
    m_onHolidays->setObjectName("onHolidays");
    m_onHolidays->addItems({tr("Run as on other days"), tr("Do not run"), tr("Run only then")});
    m_onHolidays->setCurrentIndex(static_cast<int>(entry.onHolidays));
    m_late->edit().setPlaceholderText(tr("such as 6h"));
    m_enabled->setChecked(entry.enabled);

    setVerticalSpacing(4);
    addRow(tr("&Recall"), m_preset);
    addRow(tr("&At"), m_at);
    addRow(tr("Every"), createDays());
    addRow(m_once, m_date);
    addRow(tr("&From"), m_from);
    addRow(tr("&Until"), m_until);
    addRow(tr("On &holidays"), m_onHolidays);
    addRow(tr("If &late"), m_late);
    addRow(m_enabled);
    if (!entry.doubts.isEmpty())
        addRow(new PlainLabel(
            tr("%1 Saving turns that into a note, and the entry then runs as shown here.")
                .arg(entry.unclear),
            &Theme::staged));
    connect(m_once, &QCheckBox::toggled, this, &EntryForm::enableFields);
    enableFields();
}

QLayout *EntryForm::createDays()
{
    auto *row = new QHBoxLayout;
    for (int place = 0; place < 7; ++place) {
        const auto day =
            static_cast<Qt::DayOfWeek>((QLocale().firstDayOfWeek() - 1 + place) % 7 + 1);
        m_days[day] = new QCheckBox(QLocale().dayName(day, QLocale::ShortFormat));
        m_days[day]->setChecked(m_entry.days.empty() || m_entry.days.contains(day));
        row->addWidget(m_days[day]);
    }
    return row;
}

void EntryForm::enableFields()
{
    enableIf(m_date, m_once->isChecked(), tr("Tick Only on first."));
    for (QCheckBox *box : std::as_const(m_days))
        box->setDisabled(m_once->isChecked());
}

Result<ScheduleEntry> EntryForm::entered() const
{
    const Result<TimeOfDay> at = parseTimeOfDay(m_at->text());
    const Result<QDate> date = m_once->isChecked() ? m_date->date() : QDate();
    const Result<QDate> from = m_from->date();
    const Result<QDate> until = m_until->date();
    const Result<std::chrono::seconds> late = readLate(m_late->text());
    for (const auto &[field, error] :
         std::initializer_list<std::pair<ReadField *, Error>>{{m_at, at.error()},
                                                              {m_date, date.error()},
                                                              {m_from, from.error()},
                                                              {m_until, until.error()},
                                                              {m_late, late.error()}}) {
        if (!error.text.isEmpty()) {
            field->setFocus();
            return error;
        }
    }

    ScheduleEntry entry{.at = *at,
                        .date = *date,
                        .from = *from,
                        .until = *until,
                        .onHolidays =
                            static_cast<ScheduleEntry::OnHolidays>(m_onHolidays->currentIndex()),
                        .late = late->count() > 0 ? std::optional(*late) : std::nullopt,
                        .recall = m_preset->currentData().toString(),
                        .enabled = m_enabled->isChecked(),
                        .origin = m_entry.origin};
    for (const auto &[day, box] : m_days.asKeyValueRange()) {
        if (box->isChecked() && !m_once->isChecked())
            entry.days.insert(day);
    }
    if (entry.recall.isEmpty())
        return Error{tr("There is no preset to recall yet.")};
    if (entry.days.empty() && !m_once->isChecked())
        return Error{tr("Tick at least one day.")};
    if (until->isValid() && *from > *until)
        return Error{tr("Until is before From.")};
    if (date->isValid() && !entry.isPlannedFor(*date))
        return Error{tr("The date is not between From and Until.")};
    if (entry.days.size() == 7)
        entry.days = {};
    if (const Json typed = entry.origin; typed.type != Json::Type::Object) {
        entry.origin = Json::object();
        entry.origin.append(noteKey.toString(), typed);
    }
    entry.origin.moveToNote([this](const Json &member) {
        return std::ranges::count(m_entry.doubts, member.key, &Doubt::key) > 0;
    });
    return entry;
}

} // namespace rackpanel::ui
