// AssemblyScript: each user's part of the propagation model, which ../simd-model.ts writes.
import { userModelNumber, userModels } from './model';

/** The terms that depend on a user's height and building. */
@unmanaged
export class UserModel {
  nlosAt1: f32 = 0;
  nearAt1: f32 = 0;
  farAt1: f32 = 0;
  breakpoint2: f32 = 0;
  height2: f32 = 0;
  depth: f32 = 0;
  tallness: f32 = 0;
  belowAntenna: f32 = 0;
  commonSigma: f32 = 0;
  ownSigma: f32 = 0;
}

function modelNumberOf(userIndex: usize): usize {
  return load<usize>(userModelNumber + (userIndex << 2));
}

export function isIndoors(userIndex: usize): bool {
  return modelNumberOf(userIndex) !== 0;
}

export function modelOf(userIndex: usize): UserModel {
  return changetype<UserModel>(userModels + modelNumberOf(userIndex) * offsetof<UserModel>());
}
