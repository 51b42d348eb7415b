#include "core/remote/mqtt/session.h"

namespace rackpanel::mqtt {

Result<std::unique_ptr<Session>> Session::create(const Options &)
{
    return Error{tr("This Rackpanel was built without libmosquitto.")};
}

} // namespace rackpanel::mqtt
