#include "ui/setup/background_service.h"

#include "core/base/text.h"
#include "core/platform/user_service.h"
#include "core/storage/storage.h"
#include "ui/controller/saving.h"
#include "ui/controller/sequence_question.h"
#include "ui/controller/window_controller.h"
#include "ui/widgets/dialog.h"

#include <QFileInfo>

namespace rackpanel::ui {
namespace {

UserService::Rack rackOf(const Seat &seat)
{
    return {seat.path().named, seat.path().file,
            seat.path().file == RackPath::of(defaultRackPath()).file};
}

void tellOfService(WindowController &controller, const QStringList &gaps)
{
    const QString text =
        controller.seat().isHolder()
            ? Text::tr("The background service is on, and takes over when this window closes.")
            : Text::tr("The background service is on.");
    emit controller.noticed({.level = gaps.isEmpty() ? Notice::Level::Info : Notice::Level::Warning,
                             .lines = QStringList{text} + gaps});
}

void switchService(WindowController &controller, bool on, QWidget *parent,
                   const std::function<void()> &then)
{
    auto *service = new UserService(rackOf(controller.seat()), &controller);
    const auto tell = [&controller, on, parent, service, then](const Result<> &result) {
        if (result && on) {
            service->findGaps(textsOf(controller.config().links, &LinkConfig::port),
                              [&controller, service, then](const QStringList &gaps) {
                                  service->deleteLater();
                                  tellOfService(controller, gaps);
                                  if (gaps.isEmpty())
                                      then();
                              });
            return;
        }
        service->deleteLater();
        if (result)
            controller.inform(Text::tr(
                "The background service is off. The rack now runs only while a window is open."));
        else
            showText(parent, Text::tr("Keep Running in the Background"), result.error().text);
    };
    if (on)
        service->setUp(tell);
    else
        service->tearDown(tell);
}

} // namespace

bool runsInBackground(const WindowController &controller)
{
    return UserService(rackOf(controller.seat())).isSetUp();
}

void setRunsInBackground(WindowController &controller, bool on, QWidget *parent,
                         const std::function<void()> &then)
{
    const auto go = [&controller, on, parent, then] {
        switchService(controller, on, parent, then);
    };
    // The default rack has no file until its first edit, and the service needs one.
    if (on && !QFileInfo::exists(controller.seat().path().file))
        saveEdit(controller, parent, ofRack([](RackConfig &) { return Result<>(); }),
                 {[go](const Saved &) { go(); }});
    else if (on || controller.seat().isHolder() || controller.seat().sequences().isEmpty())
        go();
    else
        confirmEndingSequences(
            parent, controller.seat(),
            Text::tr("The rack is running: %1.\n\nIf the service is turned off now, the steps that "
                     "are left will not be taken."),
            Text::tr("Turn Off Anyway"), go);
}

} // namespace rackpanel::ui
